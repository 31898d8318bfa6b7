// Between the audio thread's queues and the messages on the pipes.
#pragma once

#include <nlohmann/json.hpp>
#include <vector>

#include "show_messages.hpp"
#include "show_tap.hpp"

namespace wellenwerk::show {

/// Packs what the tap has published, and leaves out what the program has already.
class FramePacker {
public:
    /// The bytes for the pipe; empty if nothing is new.
    std::string take(Tap& tap) {
        std::string bytes;
        if (const Shores* shores = tap.shores.front()) {
            addIfNew(bytes, pack(*shores), mask_);
            tap.shores.pop();
        }
        if (const Links* links = tap.links.front()) {
            addIfNew(bytes, pack(*links), links_);
            tap.links.pop();
        }
        if (const Frame* frame = tap.frames.front()) {
            add(bytes, *frame);
            tap.frames.pop();
        }
        return bytes;
    }

private:
    static std::uint32_t word(int value) noexcept { return static_cast<std::uint32_t>(value); }
    static std::size_t size(int width, int height = 1) noexcept {
        return std::size_t{word(width)} * word(height);
    }

    static void addIfNew(std::string& bytes, std::string message, std::string& last) {
        if (message == last) return;
        bytes += framed(message);
        last = std::move(message);
    }

    static std::string pack(const Shores& shores) {
        std::vector<std::uint8_t> open(size(shores.width, shores.height));
        std::transform(shores.states.data(), shores.states.data() + open.size(), open.begin(),
                       [](float state) { return static_cast<std::uint8_t>(state > 0 ? 255 : 0); });
        Packer packer(Kind::Mask);
        return packer.u32(word(shores.width)).u32(word(shores.height)).array(open.data(), open.size()).take();
    }

    static std::string pack(const Links& links) {
        Packer packer(Kind::Links);
        packer.u32(word(links.masses)).u32(word(links.columns));
        packer.u32(word(links.columns > 0 ? links.masses / links.columns : 0)).u32(links.isFlat ? 1 : 0);
        packer.u32(word(links.count)).array(links.ends.data(), size(links.count, 2));
        return packer.array(links.mobile.data(), size(links.masses)).take();
    }

    void add(std::string& bytes, const Frame& frame) {
        const std::size_t count = size(frame.width, frame.height);
        const std::array<int, 3> shape{frame.isNetwork ? 1 : 0, frame.width, frame.height};
        if (shape == shape_ && std::equal(values_.begin(), values_.end(), frame.values.begin())) return;
        shape_ = shape;
        values_.assign(frame.values.data(), frame.values.data() + count);
        const auto seconds = static_cast<float>(std::fmod(frame.seconds, kClockPeriod));
        Packer packer(frame.isNetwork ? Kind::Network : Kind::Water);
        packer.u32(++serial_).u32(word(frame.width));
        if (frame.isNetwork) {
            packer.f32(seconds).array(values_.data(), count);
        } else {
            const float scale = quantise();
            packer.u32(word(frame.height)).f32(seconds).f32(scale).array(steps_.data(), count);
        }
        bytes += framed(packer.take());
    }

    /// The highest wave takes all 16 bits. Returns the height of one step.
    float quantise() {
        float peak = 1e-6f;
        for (const float value : values_) peak = std::max(peak, std::abs(water::boundedHeight(value)));
        const float gain = 32767 / peak;
        steps_.resize(values_.size());
        std::transform(values_.begin(), values_.end(), steps_.begin(), [gain](float value) {
            return static_cast<std::int16_t>(water::boundedHeight(value) * gain + std::copysign(0.5f, value));
        });
        return 1 / gain;
    }

    std::string mask_, links_;
    std::array<int, 3> shape_{-1};
    std::vector<float> values_;
    std::vector<std::int16_t> steps_;
    std::uint32_t serial_ = 0;
};

inline void give(Tap& tap, const Touch& touch) noexcept {
    Touch* room = tap.touches.back();
    if (!room) return tap.hasOverflowed.store(true);
    *room = touch;
    tap.touches.push();
}

inline void give(Tap& tap, const Forces& forces) noexcept {
    Field* field = tap.fields.back();
    if (!field) return;
    field->width = static_cast<int>(forces.width);
    field->height = static_cast<int>(forces.height);
    for (std::size_t i = 0; i < forces.values.size(); ++i) field->values[i] = forces[i];
    tap.fields.push();
}

/// `force` is that of a stone that names none, and `depth` that of a finger's full press.
inline std::optional<Touch> touchIn(const nlohmann::json& message, double force, double depth) {
    const auto number = [&](const char* key, double least, double most, double otherwise = 0) {
        const auto found = message.find(key);
        if (found != message.end() && found->is_boolean()) otherwise = found->get<bool>() ? 1 : 0;
        if (found != message.end() && found->is_number()) otherwise = found->get<double>();
        return static_cast<float>(std::clamp(otherwise, least, most));
    };
    const auto whole = [&](const char* key, int most) { return static_cast<int>(number(key, 0, most)); };
    const std::string type = message.value("type", "");
    const int id = whole("id", kFingers - 1);
    const float x = number("x", 0, 1), y = number("y", 0, 1);
    if (type == "stone") return Touch{Touch::Stone, 0, x, y, number("force", -100, 100, force)};
    if (type == "finger")
        return Touch{Touch::Finger, id, x, y, number("press", 0, 1) * static_cast<float>(depth)};
    if (type == "key") {
        const float down = number("down", 0, 1) > 0 ? 1 : 0;
        return Touch{
            Touch::Key, id, x, y, down, whole("column", water::kMaxSide), whole("row", water::kMaxSide)};
    }
    if (type == "hold") {
        return Touch{Touch::Hold, whole("mass", kMostMasses), number("x", -16, 16), number("y", -16, 16),
                     number("z", -16, 16)};
    }
    return type == "letgo" ? std::optional(Touch{Touch::LetGo}) : std::nullopt;
}

}  // namespace wellenwerk::show
