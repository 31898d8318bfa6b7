// The messages between a host, `wellenwerk show` and its pages. docs/show.md describes them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace wellenwerk::show {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are sent as they lie in memory");

enum class Kind : std::uint32_t { Unknown, Text, Water, Mask, Network, Links, Forces };

/// In bytes. A host's message may be a large network; a page's is at most a full grid of forces.
inline constexpr std::size_t kMaxHostMessage = std::size_t{16} << 20;
inline constexpr std::uint32_t kMaxForcesSide = 128;
inline constexpr std::size_t kMaxPageMessage = 12 + std::size_t{kMaxForcesSide} * kMaxForcesSide;
inline constexpr int kFingers = 10;
inline constexpr int kFramesPerSecond = 60;
/// A message's `seconds` is the host's clock modulo this, so that a float stays exact enough.
inline constexpr double kClockPeriod = 1024;

/// Builds one message: `Packer(Kind::Mask).u32(width).u32(height).array(bytes, count).take()`.
class Packer {
public:
    explicit Packer(Kind kind) { u32(static_cast<std::uint32_t>(kind)); }

    Packer& u32(std::uint32_t value) { return array(&value, 1); }
    Packer& f32(float value) { return array(&value, 1); }
    template <class Value>
    Packer& array(const Value* values, std::size_t count) {
        if (count > 0) bytes_.append(reinterpret_cast<const char*>(values), count * sizeof(Value));
        return *this;
    }
    std::string take() { return std::move(bytes_); }

private:
    std::string bytes_;
};

inline std::string packText(std::string_view json) {
    return Packer(Kind::Text).array(json.data(), json.size()).take();
}

/// The 32 bits at `index` times four bytes, or 0 beyond the end.
inline std::uint32_t wordAt(std::string_view message, std::size_t index) noexcept {
    std::uint32_t word = 0;
    if (message.size() / 4 > index) std::memcpy(&word, message.data() + 4 * index, 4);
    return word;
}

inline Kind kindOf(std::string_view message) noexcept {
    const std::uint32_t kind = wordAt(message, 0);
    return kind <= static_cast<std::uint32_t>(Kind::Forces) ? static_cast<Kind>(kind) : Kind::Unknown;
}

/// The JSON of a Text message; empty for any other.
inline std::string_view textOf(std::string_view message) noexcept {
    return kindOf(message) == Kind::Text ? message.substr(4) : std::string_view{};
}

/// A view of a Forces message.
struct Forces {
    std::uint32_t width = 0, height = 0;
    std::string_view values;

    /// From -1 to 1, by rows.
    float operator[](std::size_t index) const noexcept {
        const auto value = static_cast<signed char>(values[index]);
        return value < -127 ? -1.f : static_cast<float>(value) / 127;
    }
};

inline std::optional<Forces> forcesOf(std::string_view message) noexcept {
    const std::uint32_t width = wordAt(message, 1), height = wordAt(message, 2);
    if (kindOf(message) != Kind::Forces || width < 1 || height < 1) return std::nullopt;
    if (width > kMaxForcesSide || height > kMaxForcesSide) return std::nullopt;
    if (message.size() != 12 + std::size_t{width} * height) return std::nullopt;
    return Forces{width, height, message.substr(12)};
}

/// On a pipe, a message follows its length.
inline std::string framed(std::string_view message) {
    const auto length = static_cast<std::uint32_t>(message.size());
    return std::string(reinterpret_cast<const char*>(&length), 4).append(message);
}

/// Takes the next message off a pipe. `read(bytes, count)` gives fewer than `count` only at the end.
/// False at the end, or at a length above `most`, after which nothing on that pipe can be trusted.
template <class Read>
bool readFramed(Read&& read, std::string& message, std::size_t most = kMaxHostMessage) {
    std::uint32_t length = 0;
    if (read(reinterpret_cast<char*>(&length), 4) != 4 || length > most) return false;
    message.resize(length);
    return length == 0 || read(message.data(), length) == length;
}

}  // namespace wellenwerk::show
