// The names of a network's masses, links and tables. Each is kept once, and known by a number.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "wellenwerk/support/span.hpp"

namespace wellenwerk::networks {

/// A hash table in untrusted memory: the count of words in use, the buckets, and then the entries. An entry
/// is the previous one of its bucket, its text's length, and the text. A name's number is its entry's place.
class Names {
public:
    static constexpr int kNone = -1;  ///< No mass or link has this number. 0 is the empty name.

    /// Enough for so many different names of 11 bytes.
    static constexpr int wordsFor(int names) { return kFirst + 4096 + 5 * names; }

    Names() = default;
    explicit Names(Span<float> words) noexcept
        : words_(reinterpret_cast<std::int32_t*>(words.begin())), size_(words.size()) {}

    /// Its number, or `kNone`.
    int find(std::string_view name) const noexcept {
        if (name.empty()) return 0;
        for (int id = bucket(name), above = used(); id >= kFirst && id < above; above = id, id = words_[id]) {
            if (text(id) == name) return id;
        }
        return kNone;
    }
    /// Its number, or `kNone` if it is new and there is no room.
    int intern(std::string_view name) const noexcept {
        if (const int known = find(name); known != kNone) return known;
        const int id = used();
        const std::size_t words = 3 + name.size() / 4;
        if (words > static_cast<std::size_t>(size_ - id)) return kNone;
        words_[id] = bucket(name);
        words_[id + 1] = static_cast<std::int32_t>(name.size());
        words_[id + words - 1] = 0;
        std::memcpy(words_ + id + 2, name.data(), name.size());
        bucket(name) = id;
        words_[0] = id + static_cast<int>(words);
        return id;
    }
    /// Empty for a number that is no name's.
    const char* text(int id) const noexcept {
        if (id < kFirst || id > size_ - 3) return "";
        const int length = words_[id + 1];
        const char* found = reinterpret_cast<const char*>(words_ + id + 2);
        return length >= 0 && length / 4 <= size_ - 3 - id && found[length] == 0 ? found : "";
    }
    /// `other` is no larger.
    void assign(const Names& other) const noexcept { std::copy_n(other.words_, other.used(), words_); }
    void clear() const noexcept { std::fill_n(words_, kFirst, 0); }

private:
    static constexpr int kBuckets = 1023;
    static constexpr int kFirst = 1 + kBuckets;

    int used() const noexcept { return std::clamp<int>(words_[0], kFirst, size_); }
    std::int32_t& bucket(std::string_view name) const noexcept {
        std::uint64_t hash = 0;
        for (const char c : name) hash = (hash * 31 + static_cast<unsigned char>(c)) % kBuckets;
        return words_[1 + hash];
    }

    std::int32_t* words_ = nullptr;
    int size_ = 0;
};

}  // namespace wellenwerk::networks
