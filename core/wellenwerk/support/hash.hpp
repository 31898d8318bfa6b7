#pragma once
// IWYU pragma: private

#ifndef XXH_INLINE_ALL
#define XXH_INLINE_ALL  // nothing to link, and no symbol to share with a host
#endif
#include <xxhash.h>

#include <cinttypes>
#include <cstdio>
#include <string>
#include <string_view>

namespace wellenwerk {

/// A fast digest of a stream of bytes, however it is cut into pieces: xxHash's XXH128. It tells contents
/// apart, but it is no defence against forgery.
class Hash {
public:
    Hash() noexcept { XXH3_128bits_reset(&state_); }

    Hash& add(std::string_view bytes) noexcept {
        XXH3_128bits_update(&state_, bytes.data(), bytes.size());
        return *this;
    }

    /// 32 hexadecimal digits.
    std::string digest() const {
        const XXH128_hash_t sum = XXH3_128bits_digest(&state_);
        std::string text(32, '0');
        std::snprintf(text.data(), text.size() + 1, "%016" PRIx64 "%016" PRIx64, sum.high64, sum.low64);
        return text;
    }

private:
    XXH3_state_t state_{};
};

}  // namespace wellenwerk
