// The audio thread's end of a show: it copies whole steps out of a basin or a network, and plays the pages'
// touches into it. Nothing here waits or allocates.
#pragma once

#include <cstdint>

#include "show_link.hpp"
#include "show_ring.hpp"
#include "wellenwerk/networks/sketch.hpp"
#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::show {

inline constexpr int kMostMasses = 1 << 14;
inline constexpr int kMostLinks = 1 << 16;

struct Frame {
    static constexpr std::size_t kMostValues = std::size_t{water::kMaxSide} * water::kMaxSide;

    bool isNetwork = false;
    double seconds = 0;
    int width = 0, height = 0;  ///< Of a network, its masses and 3.
    std::array<float, kMostValues> values{};
};

/// What changes seldom.
struct Shores {
    int width = 0, height = 0;  ///< 0 without a mask.
    std::array<float, Frame::kMostValues> states{};
};
struct Links {
    int masses = 0, columns = 0, count = 0;
    bool isFlat = false;
    std::array<std::uint32_t, std::size_t{2} * kMostLinks> ends{};
    std::array<std::uint8_t, kMostMasses> mobile{};
};

struct Touch {
    /// `Leave` lifts everything.
    enum Type { Stone, Finger, Key, Hold, LetGo, Leave };
    Type type = Leave;
    int id = 0;  ///< Of a hold, the mass.
    float x = 0, y = 0;
    float z = 0;  ///< A stone's force, a finger's depth, or 1 for a key that is down.
    int column = 0, row = 0;
};
struct Field {
    int width = 0, height = 0;
    std::array<float, std::size_t{water::Basin::kFieldSide} * water::Basin::kFieldSide> values{};
};

class Tap {
public:
    enum Trouble { None, Missing, NoRunner, TooLarge };

    /// See Link.
    void publish(const Storage& subject, double seconds) noexcept;
    bool play(const Storage& subject, Grip& grip, Event& event) noexcept;

    Ring<Frame, 4> frames;
    Ring<Shores, 1> shores;
    Ring<Links, 1> links;
    Ring<Touch, 1024> touches;
    Ring<Field, 2> fields;
    /// A touch did not fit, and may have been a lift.
    std::atomic<bool> hasOverflowed{false};
    std::atomic<Trouble> trouble{None};

private:
    Frame* dueFrame(std::uint32_t step, double now) noexcept;
    void publish(const water::Basin& basin, double now) noexcept;
    void publish(const networks::Model& model, double now) noexcept;
    void copyShores(const water::Basin& basin) noexcept;
    void gatherLinks(const networks::Model& model, double now) noexcept;
    void hold(const networks::Model& model, const Touch& touch, Grip& grip) const noexcept;

    double now_ = 0, foundAt_ = 0, steppedAt_ = 0, ranAt_ = 0, due_ = 0, publishedAt_ = 0, linkedAt_ = 0;
    bool isBegun_ = false, isPublished_ = false, isTouched_ = false;
    std::uint32_t step_ = 0, writtenTo_ = 0, topology_ = 0;
    int nextLink_ = 0;
    int budget_ = 0;  // of touches, in this block
    networks::Framing framing_;
};

}  // namespace wellenwerk::show
