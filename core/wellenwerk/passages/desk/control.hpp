// Something to press on the annotator's desk, and where it lies.
#pragma once
// IWYU pragma: private

#include <cstdint>

#include "wellenwerk/support/point.hpp"

namespace wellenwerk::passages {

struct Area {
    double x, y, width, height;

    bool holds(Point at) const { return at.x >= x && at.x < x + width && at.y >= y && at.y < y + height; }
    double right() const { return x + width; }
    double middle() const { return y + height / 2; }
};

struct DeskControl {
    enum Kind : std::uint8_t {
        Focus,
        Choose,
        Live,
        Transport,
        Pad,
        Edit,
        Add,
        Remove,
        Colour,
        PadPage,
        MarkPage,
        MatchPage,
        Show,
        Listen,
        Seek,
        Loop,
        Reopen
    };
    Kind kind;
    int number;
    Area area;
};

}  // namespace wellenwerk::passages
