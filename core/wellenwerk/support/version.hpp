#pragma once

namespace wellenwerk {

/// The build reads the version from this line.
inline constexpr const char* kVersion = "0.1.0";

}  // namespace wellenwerk
