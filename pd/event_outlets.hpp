// The outlets of a processor's events.
#pragma once

#include <cstdint>
#include <vector>

#include "box.hpp"

namespace wellenwerk::pd {

/// No message may be sent while Pd computes audio, so a clock sends the bangs straight afterwards.
class EventOutlets {
public:
    EventOutlets() : clock_(clock_new(this, method(send))) {}
    ~EventOutlets() { clock_free(clock_); }
    EventOutlets(const EventOutlets&) = delete;
    EventOutlets& operator=(const EventOutlets&) = delete;

    void create(t_object* object, int count) {
        for (int i = 0; i < count; ++i) outlets_.push_back(outlet_new(object, &s_bang));
    }

    /// `events` has a bit for each outlet.
    void raise(std::uint32_t events) noexcept {
        if (events == 0) return;
        pending_ |= events;
        clock_delay(clock_, 0);
    }

private:
    /// One bang per call, and last of all, since a bang may delete this object.
    static void send(EventOutlets* self) {
        std::size_t last = self->outlets_.size() - 1;
        while (((self->pending_ >> last) & 1) == 0) --last;
        self->pending_ &= ~(1U << last);
        if (self->pending_ != 0) clock_delay(self->clock_, 0);
        outlet_bang(self->outlets_[last]);
    }

    t_clock* clock_;
    std::vector<t_outlet*> outlets_;
    std::uint32_t pending_ = 0;
};

}  // namespace wellenwerk::pd
