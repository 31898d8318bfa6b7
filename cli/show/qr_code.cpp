#include "qr_code.hpp"

#ifdef WELLENWERK_QRCODEGEN
#include <qrcodegen.h>

#include <array>
#include <cstdint>
#endif

namespace wellenwerk::show {

QrCode qrCodeOf([[maybe_unused]] const std::string& text) {
    QrCode code;
#ifdef WELLENWERK_QRCODEGEN
    std::array<std::uint8_t, qrcodegen_BUFFER_LEN_MAX> bits{}, scratch{};
    if (!qrcodegen_encodeText(text.c_str(), scratch.data(), bits.data(), qrcodegen_Ecc_MEDIUM,
                              qrcodegen_VERSION_MIN, qrcodegen_VERSION_MAX, qrcodegen_Mask_AUTO, true))
        return code;
    code.size = qrcodegen_getSize(bits.data());
    for (int y = 0; y < code.size; ++y) {
        for (int x = 0; x < code.size; ++x)
            code.modules += qrcodegen_getModule(bits.data(), x, y) ? '1' : '0';
    }
#endif
    return code;
}

}  // namespace wellenwerk::show
