// [turntable_bar]: the whole track with its cues, to move about in.
#pragma once

#include "track_view.hpp"

namespace wellenwerk::pd {

class ScrubBar : public TrackView {
public:
    using TrackView::TrackView;

    void paint(Picture& picture, Surface) override {
        constexpr Ink kGround = 0x08090B;
        const Point size = picture.size();
        const double length = summary_->seconds();
        const auto xOf = [&](double time) {
            return length > 0 ? std::clamp(time / length, 0.0, 1.0) * size.x : 0;
        };
        summary_->look(position_);
        picture.rectangle({0, 0}, size, kGround);

        const int columns = std::clamp(static_cast<int>(size.x / 2), 1, 400);
        const double slices = length / summary_->sliceSeconds() / columns;
        const auto yOf = [&](float level) { return size.y * (0.5 - 0.46 * std::clamp(level, -1.0F, 1.0F)); };
        for (int i = 0; i < columns; ++i) {
            const auto first = static_cast<std::int64_t>(i * slices);
            const auto slice =
                summary_->between(first, std::max(first + 1, static_cast<std::int64_t>((i + 1) * slices)));
            const double right = size.x * (i + 1) / columns;
            picture.rectangle({size.x * i / columns, yOf(slice.maximum) - 0.5},
                              {right, yOf(slice.minimum) + 0.5},
                              mixed(inkOf(slice), kGround, right <= xOf(position_) ? 0.55 : 0));
        }

        const double needle = std::clamp(xOf(position_), 1.0, std::max(1.0, size.x - 1));
        picture.line({{needle, 0}, {needle, size.y}}, kBright, 2);
        const Stretch loop = loopStretch();
        if (loop_ > 0 && loop.end - loop.start < length)
            picture.rectangle({xOf(loop.start), size.y - 3}, {xOf(loop.end) + 1, size.y}, kAccent);
        const Times cues(cues_);
        for (int i = 0; i < std::min(cues.size(), kMostCues); ++i) {
            if (!(cues[i] >= 0 && cues[i] <= length)) continue;
            const double x = xOf(cues[i]);
            const double flag = x + 12 < size.x ? 12 : -12;
            picture.line({{x, 0}, {x, size.y}}, kCue);
            picture.rectangle({x, 0}, {x + flag, 12}, kCue);
            picture.text({x + flag / 2, 7}, std::to_string(i + 1), kGround, 10);
        }
    }

    void point(const Pointer& pointer) override {
        if (pointer.phase == Pointer::Release) return outlet_.tell("scrub", {0});
        position_ = std::clamp(pointer.at.x / pointer.size.x, 0.0, 0.9999) * summary_->seconds();
        if (pointer.phase == Pointer::Press) outlet_.tell("scrub", {1});
        outlet_.tell("seek", {position_});
    }
};

}  // namespace wellenwerk::pd
