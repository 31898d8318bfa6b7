#pragma once
// IWYU pragma: private

#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace wellenwerk {

/// Makes the processor treat denormal numbers as zero while it lives. Not every host does.
class FlushDenormals {
public:
    FlushDenormals() noexcept : before_(mode()) {
        if ((before_ & kFlags) != kFlags) setMode(before_ | kFlags);
    }
    ~FlushDenormals() {
        if ((before_ & kFlags) != kFlags) setMode(before_);
    }
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    using Mode = std::uintptr_t;
#if defined(__SSE2__)
    static constexpr Mode kFlags = 0x8040;  // flush to zero, denormals are zero
    static Mode mode() noexcept { return _mm_getcsr(); }
    static void setMode(Mode mode) noexcept { _mm_setcsr(static_cast<unsigned>(mode)); }
#elif defined(__aarch64__)
    static constexpr Mode kFlags = Mode{1} << 24;
    static Mode mode() noexcept {
        Mode mode = 0;
        asm volatile("mrs %0, fpcr" : "=r"(mode));
        return mode;
    }
    static void setMode(Mode mode) noexcept { asm volatile("msr fpcr, %0" : : "r"(mode)); }
#elif defined(__arm__) && defined(__ARM_FP)
    static constexpr Mode kFlags = Mode{1} << 24;
    static Mode mode() noexcept {
        Mode mode = 0;
        asm volatile("vmrs %0, fpscr" : "=r"(mode));
        return mode;
    }
    static void setMode(Mode mode) noexcept { asm volatile("vmsr fpscr, %0" : : "r"(mode)); }
#else
    static constexpr Mode kFlags = 0;
    static Mode mode() noexcept { return 0; }
    static void setMode(Mode) noexcept {}
#endif
    Mode before_;
};

}  // namespace wellenwerk
