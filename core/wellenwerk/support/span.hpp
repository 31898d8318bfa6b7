#pragma once

#include <array>
#include <cstddef>

namespace wellenwerk {

/// A run of elements that somebody else owns.
template <class T>
class Span {
public:
    constexpr Span() = default;
    constexpr Span(T* data, int size) : data_(data), size_(size) {}
    template <class U, std::size_t N>
    constexpr Span(const std::array<U, N>& array) : data_(array.data()), size_(static_cast<int>(N)) {}

    constexpr T* begin() const noexcept { return data_; }
    constexpr T* end() const noexcept { return data_ + size_; }
    constexpr int size() const noexcept { return size_; }
    constexpr bool empty() const noexcept { return size_ == 0; }
    constexpr T& operator[](int i) const noexcept { return data_[i]; }

private:
    T* data_ = nullptr;
    int size_ = 0;
};

}  // namespace wellenwerk
