// The clock of the day, in the machine's time zone. Any thread may ask.
#pragma once

#include <ctime>
#include <stdexcept>

namespace wellenwerk::os {

inline std::tm localTime() {
    const std::time_t now = std::time(nullptr);
    std::tm parts{};
#ifdef _WIN32
    const bool isKnown = localtime_s(&parts, &now) == 0;
#else
    const bool isKnown = localtime_r(&now, &parts) != nullptr;
#endif
    if (!isKnown) throw std::runtime_error("the system does not tell the time of day");
    return parts;
}

}  // namespace wellenwerk::os
