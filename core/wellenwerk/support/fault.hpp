#pragma once

#include <array>
#include <cstdio>

namespace wellenwerk {

/// Why a processor cannot run. The default value means that all is well.
struct Fault {
    const char* format = nullptr;  ///< A literal, with `%d` for each of `numbers` that it uses.
    int storage = -1;              ///< The parameter that it is about: the host puts its name in front.
    std::array<int, 2> numbers{};
    bool isWarning = false;

    /// `format` goes on from the storage's name: "has %d channels, but %d are needed".
    static constexpr Fault about(int storage, const char* format, int first = 0, int second = 0) {
        return {format, storage, {first, second}};
    }
    /// `format` is a whole clause: "got %d signals for %d microphones".
    static constexpr Fault plain(const char* format, int first = 0, int second = 0) {
        return {format, -1, {first, second}};
    }

    /// The user is told, and the sound goes on: the processor has written every output.
    constexpr Fault asWarning() const { return {format, storage, numbers, true}; }

    explicit operator bool() const noexcept { return format != nullptr; }

    std::array<char, 200> text() const noexcept {
        std::array<char, 200> line{};
        std::snprintf(line.data(), line.size(), format, numbers[0], numbers[1]);
        return line;
    }
};

/// Lets each fault through once, and again only after a second without any, so that none floods the log.
class FaultFilter {
public:
    bool isNews(const Fault& fault, double seconds) noexcept {
        if (!fault) {
            if (told_ > 0 && (healthy_ += seconds) >= 1) told_ = 0;
            return false;
        }
        healthy_ = 0;
        for (int i = 0; i < told_; ++i) {
            if (formats_[i] == fault.format) return false;
        }
        if (told_ == static_cast<int>(formats_.size())) return false;
        formats_[told_++] = fault.format;
        return true;
    }

    /// The user has just changed something, and should hear how it went.
    void forget() noexcept { told_ = 0; }

private:
    std::array<const char*, 6> formats_{};
    int told_ = 0;
    double healthy_ = 0;
};

}  // namespace wellenwerk
