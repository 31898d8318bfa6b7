// The outlets of a processor's events.
#pragma once

#include <cstdint>
#include <vector>

#include "box.hpp"

namespace wellenwerk::pd {

/// No message may be sent while Pd computes audio, so a clock sends the bangs straight afterwards.
class EventOutlets {
public:
    void create(t_object* object, int count) {
        for (int i = 0; i < count; ++i) outlets_.push_back(outlet_new(object, &s_bang));
    }

    /// `events` has a bit for each outlet.
    void raise(std::uint32_t events) noexcept {
        if (events == 0) return;
        pending_ |= events;
        clock_.delay(0);
    }

private:
    /// One bang per call, and last of all, since a bang may delete this object.
    void send() {
        std::size_t last = outlets_.size() - 1;
        while (((pending_ >> last) & 1) == 0) --last;
        pending_ &= ~(1U << last);
        if (pending_ != 0) clock_.delay(0);
        outlet_bang(outlets_[last]);
    }

    Clock clock_ = Clock::of<&EventOutlets::send>(this);
    std::vector<t_outlet*> outlets_;
    std::uint32_t pending_ = 0;
};

}  // namespace wellenwerk::pd
