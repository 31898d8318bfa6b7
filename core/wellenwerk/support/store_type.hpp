#pragma once

#include "wellenwerk/support/processor.hpp"

namespace wellenwerk {

/// The servers count a Buffer's bytes in an int.
inline constexpr std::int64_t kMostStoreWords = 1 << 29;
inline constexpr const char* kStoreIsTooLarge = "these sizes need more than the 2 GB that a store can have";

/// A kind of shared storage that the core lays out and a host allocates, off the audio thread.
struct StoreType {
    const char* name = "";
    const char* summary = "";
    Span<const Param> params{};  ///< All of them Fixed.
    /// The 32-bit words that it needs, or 0 if the sizes together reach `kMostStoreWords`.
    std::int64_t (*size)(const Setup&) = nullptr;
    /// Makes an empty store of `size` words of zeros.
    void (*format)(const Setup&, float* words) = nullptr;
};

}  // namespace wellenwerk
