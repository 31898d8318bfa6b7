#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace wellenwerk {

/// A fast digest of a stream of bytes, however it is cut into pieces. It tells contents apart, but it is no
/// defence against forgery.
class Hash {
public:
    Hash& add(std::string_view bytes) noexcept {
        while (!bytes.empty()) {
            const std::size_t held = length_ % kBlock;
            const std::size_t count = held == 0 && bytes.size() >= kBlock ? kBlock : hold(bytes, held);
            if (held + count == kBlock) absorb(count == kBlock ? bytes.data() : rest_.data());
            length_ += count;
            bytes.remove_prefix(count);
        }
        return *this;
    }

    /// 32 hexadecimal digits.
    std::string digest() const {
        Hash last = *this;
        std::fill(last.rest_.begin() + length_ % kBlock, last.rest_.end(), 0);
        last.absorb(last.rest_.data());
        std::string text;
        std::uint64_t word = length_;
        for (int half = 0; half < 2; ++half) {
            for (const std::uint64_t lane : last.lanes_) word = stir(stir(word) + lane);
            for (int shift = 60; shift >= 0; shift -= 4) text += "0123456789abcdef"[(word >> shift) & 15];
        }
        return text;
    }

private:
    static constexpr std::size_t kBlock = 32;

    static std::uint64_t stir(std::uint64_t word) noexcept {
        word = (word ^ (word >> 32)) * 0x9e3779b97f4a7c15U;
        return (word ^ (word >> 29)) * 0xbf58476d1ce4e5b9U;
    }
    std::size_t hold(std::string_view bytes, std::size_t held) noexcept {
        return bytes.copy(rest_.data() + held, kBlock - held);
    }
    void absorb(const char* block) noexcept {
        for (std::uint64_t& lane : lanes_) {
            std::uint64_t word = 0;
            std::memcpy(&word, block, sizeof word);
            lane = stir(lane + word);
            block += sizeof word;
        }
    }

    std::array<std::uint64_t, 4> lanes_{1, 2, 3, 4};
    std::array<char, kBlock> rest_{};
    std::uint64_t length_ = 0;
};

}  // namespace wellenwerk
