// Words that the audio thread writes while a job reads them. Relaxed atomics, which are plain moves on x86
// and ARM.
#pragma once
// IWYU pragma: private

#include <cstdint>
#include <cstring>

namespace wellenwerk::wavesets {

using SharedWord [[gnu::may_alias]] = std::uint32_t;

template <class T>
inline constexpr std::size_t kWordsIn = sizeof(T) / 4;

template <class T>
void storeShared(float* to, const T& value) noexcept {
    static_assert(sizeof(T) % sizeof(SharedWord) == 0);
#pragma GCC unroll 48
    for (std::size_t i = 0; i < kWordsIn<T>; ++i) {
        const SharedWord word = reinterpret_cast<const SharedWord*>(&value)[i];
        __atomic_store_n(reinterpret_cast<SharedWord*>(to) + i, word, __ATOMIC_RELAXED);
    }
}

/// Each word is whole, but they may be of different ages.
inline void copyShared(const float* from, std::int64_t words, void* to) noexcept {
    for (std::int64_t i = 0; i < words; ++i) {
        static_cast<SharedWord*>(to)[i] =
            __atomic_load_n(reinterpret_cast<const SharedWord*>(from) + i, __ATOMIC_RELAXED);
    }
}

template <class T>
T loadShared(const float* from) noexcept {
    T value{};
    copyShared(from, kWordsIn<T>, &value);
    return value;
}

}  // namespace wellenwerk::wavesets
