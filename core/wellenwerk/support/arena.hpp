#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#ifdef WELLENWERK_ARENA_FENCES
#include <sanitizer/asan_interface.h>
#endif

namespace wellenwerk {

/// Hands out pieces of one block of host memory.
///
/// Whatever takes memory is constructed twice: first on an empty arena, which only counts and returns
/// null, then on a block of the counted size. So a constructor takes its pieces but does not touch them.
class Arena {
public:
    Arena() = default;
    /// `memory` holds at least the `size()` that an empty arena counted for the same requests.
    explicit Arena(void* memory) noexcept : base_(static_cast<std::byte*>(memory)) {
        base_ += (kAlignment - reinterpret_cast<std::uintptr_t>(memory) % kAlignment) % kAlignment;
    }

    /// `count` elements, all bits zero, starting on a cache line.
    template <class T>
    T* take(std::size_t count) noexcept {
        static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= kAlignment);
        const std::size_t offset = used_;
        const std::size_t bytes =
            count * sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer
        used_ += (bytes + kAlignment - 1) / kAlignment * kAlignment;
#ifdef WELLENWERK_ARENA_FENCES
        if (hasFences) used_ += kAlignment;
        if (hasFences && base_) ASAN_POISON_MEMORY_REGION(base_ + offset + bytes, used_ - offset - bytes);
#endif
        return base_ ? static_cast<T*>(std::memset(base_ + offset, 0, bytes)) : nullptr;
    }

    std::size_t size() const noexcept { return used_ + kAlignment; }

#ifdef WELLENWERK_ARENA_FENCES
    /// Lets AddressSanitizer see past the end of each piece. Only for blocks that go back to the heap.
    static inline bool hasFences = false;
#endif

private:
    static constexpr std::size_t kAlignment = 64;
    std::byte* base_ = nullptr;
    std::size_t used_ = 0;
};

}  // namespace wellenwerk
