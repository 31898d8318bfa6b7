// What pages send, on its way to the host. None of their text gets there: it is checked, and written anew.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "limits.hpp"
#include "show_messages.hpp"

namespace wellenwerk::show {

/// A token bucket.
class Allowance {
public:
    explicit Allowance(Rate rate) noexcept : rate_(rate), left_(rate.atOnce) {}
    bool take(double seconds) noexcept;

private:
    Rate rate_;
    double left_, then_ = 0;
};

/// What one page may still send. It stays in one place in memory until the page leaves.
struct Toucher {
    Allowance moves{kMoveRate}, stones{kStoneRate}, forces{kForcesRate};
};

/// Shares the host's fingers and keys among the pages. Whatever goes down comes up again.
class Touches {
public:
    /// False if it was dropped, which a release never is.
    using Send = std::function<bool(std::string_view message, bool isRelease)>;

    explicit Touches(Send send) : send_(std::move(send)) {}

    /// Drops what is malformed, or beyond the page's rate.
    void receive(Toucher& page, std::string_view message, double seconds);
    /// Lifts all that the page holds.
    void leave(const Toucher& page);

private:
    struct Grip {
        const Toucher* page = nullptr;
        double pointer = 0;
        std::string release;
    };
    using Grips = std::array<Grip, kFingers>;
    struct Fields;

    void touch(Toucher& page, const Fields& fields, bool isKey, double seconds);
    void hold(Toucher& page, const Fields& fields, double seconds);
    void release(Grip& grip);

    Send send_;
    Grips fingers_, keys_;
    Grip mass_;
};

}  // namespace wellenwerk::show
