#pragma once

#include <string>

namespace wellenwerk::show {

struct QrCode {
    int size = 0;
    std::string modules;  ///< By rows, '1' for dark.
};

/// Its size is 0 in a build without qrcodegen.
QrCode qrCodeOf(const std::string& text);

}  // namespace wellenwerk::show
