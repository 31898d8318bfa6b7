// [turntable_view]: the record that one sees and grabs. Angles run clockwise from the right, as Tk's y does.
#pragma once

#include <utility>

#include "track_view.hpp"

namespace wellenwerk::pd {

class RecordView : public TrackView {
public:
    using TrackView::TrackView;

    State settings() const override {
        State all = TrackView::settings();
        all.insert(all.end(), {naming("title", title_.empty() ? nullptr : gensym(title_.c_str())),
                               {"zoom", {zoom_}},
                               {"rpm", {rpm_}},
                               {"sideways", {sideways_}},
                               {"size", {size_}},
                               {"centre", {centre_.x, centre_.y}}});
        return all;
    }

    bool receive(const std::string& name, Atoms atoms) override {
        if (name == "title") {
            title_.clear();
            for (const t_atom& atom : atoms)
                title_ += (title_.empty() ? "" : " ") + std::string(readName(atom)->s_name);
            return true;
        }
        if (name == "centre") {
            take(name, atoms, centre_.x, 0, 1, 0, 2);
            return atoms.empty() || take(name, atoms, centre_.y, 0, 1, 1, 2);
        }
        return (name == "zoom" && take(name, atoms, zoom_, 0, turntable::overview::kZooms.size() - 1)) ||
               (name == "rpm" && take(name, atoms, rpm_, 16, 100)) ||
               (name == "sideways" && take(name, atoms, sideways_, 0, 1)) ||
               (name == "size" && take(name, atoms, size_, kSmallest, kLargest)) ||
               TrackView::receive(name, atoms);
    }

    void paint(Picture& picture, Surface surface) override {
        const Disc disc = discOn(surface, picture.size());
        const bool isBox = surface == Surface::Box;
        summary_->look(position_);
        if (isBox) {
            picture.rectangle({0, 0}, picture.size(), kPanel);
            picture.disc(disc.centre, disc.radius * 1.025, isHeld_ ? kAccent : 0x3A414B);
            picture.disc(disc.centre, disc.radius, kVinyl);
        }
        for (const double groove : {0.4, 0.54, 0.82, 0.97})
            picture.circle(disc.centre, disc.radius * groove, 0x1B1E23);
        paintWave(picture, disc);
        paintLabel(picture, disc, isBox);
        paintNeedle(picture, disc, isBox);
        if (isBox) {
            const double height = std::max(9.0, disc.radius * 0.085);
            picture.text({4, height}, clockText(position_), kBright, height, Picture::Align::Left);
            picture.text({picture.size().x - 4, height}, "-" + clockText(summary_->seconds() - position_),
                         kDim, height, Picture::Align::Right);
        }
        paintMarks(picture, disc);
    }

    void point(const Pointer& pointer) override {
        const Disc disc = discOn(pointer.surface, pointer.size);
        const Point from = std::exchange(pointer_, pointer.at);
        const Point now{pointer.at.x - disc.centre.x, pointer.at.y - disc.centre.y};
        const Point was{from.x - disc.centre.x, from.y - disc.centre.y};
        if (pointer.phase == Pointer::Press) {
            isPlacing_ = pointer.surface == Surface::Window && pointer.isShifted;
            isHeld_ = !isPlacing_ && std::hypot(now.x, now.y) <= disc.radius * 1.025;
            if (isHeld_) grab();
        } else if (pointer.phase == Pointer::Release) {
            releasedAt_ = clock_getlogicaltime();
            if (std::exchange(isHeld_, false)) outlet_.tell("touch", {0});
        } else if (isPlacing_) {
            moveCentre((now.x - was.x) / pointer.size.x, (now.y - was.y) / pointer.size.y);
        } else if (isHeld_) {
            // At the spindle a pixel would be half a turn.
            const bool isAtSpindle =
                std::min(std::hypot(now.x, now.y), std::hypot(was.x, was.y)) < disc.radius * 0.08;
            if (sideways_ <= 0 && isAtSpindle) return;
            const double angle =
                sideways_ > 0 ? (now.x - was.x) / (disc.radius * kRing)
                              : std::atan2(was.x * now.y - was.y * now.x, was.x * now.x + was.y * now.y);
            hand_ += angle / kTwoPi * turnSeconds();
            outlet_.tell("hand", {hand_});
        }
    }

    void key(const std::string& name) override {
        constexpr double kStep = 0.001;
        if (name == "Left" || name == "Right") return moveCentre(name == "Left" ? -kStep : kStep, 0);
        if (name == "Up" || name == "Down") return moveCentre(0, name == "Up" ? -kStep : kStep);
        const bool isLarger = name == "plus" || name == "equal" || name == "KP_Add";
        if (!isLarger && name != "minus" && name != "KP_Subtract") return;
        size_ = std::clamp(size_ + (isLarger ? 5 : -5) * kStep, kSmallest, kLargest);
        outlet_.tell("size", {size_});
    }

private:
    static constexpr double kNeedle = kPi / 4;
    static constexpr double kPast = 50.0 / 360;  // of a turn
    static constexpr double kRing = 0.68, kSwing = 0.26;
    static constexpr double kSmallest = 0.05, kLargest = 4;
    static constexpr Ink kVinyl = 0x050506;

    struct Disc {
        Point centre;
        double radius;

        Point at(double angle, double part) const noexcept {
            return along({std::cos(angle), std::sin(angle)}, part);
        }
        Point along(Point direction, double part) const noexcept {
            return {centre.x + direction.x * part * radius, centre.y + direction.y * part * radius};
        }
    };

    Disc discOn(Surface surface, Point size) const noexcept {
        const double half = std::min(size.x, size.y) / 2;
        if (surface == Surface::Box) return {{size.x / 2, size.y / 2}, half * 0.96};
        return {{size.x * centre_.x, size.y * centre_.y}, half * size_};
    }

    void moveCentre(double right, double down) {
        centre_ = {std::clamp(centre_.x + right, 0.0, 1.0), std::clamp(centre_.y + down, 0.0, 1.0)};
        outlet_.tell("centre", {centre_.x, centre_.y});
    }

    /// Pd's numbers grow coarse as they grow large. So the hand starts from 0 again, when that moves nothing:
    /// the record has been free for a while.
    void grab() {
        constexpr double kFarSeconds = 64, kFreeMilliseconds = 500;
        if (std::abs(hand_) > kFarSeconds && clock_gettimesince(releasedAt_) > kFreeMilliseconds) {
            hand_ = 0;
            outlet_.tell("hand", {hand_});
        }
        outlet_.tell("touch", {1});
    }

    int zoom() const noexcept { return turntable::overview::kZooms[static_cast<std::size_t>(zoom_)]; }
    double turnSeconds() const noexcept { return 60 / rpm_ * zoom(); }
    double angleOf(double time) const noexcept {
        return kNeedle - (time - position_) / turnSeconds() * kTwoPi;
    }

    /// What is coming is bright. The past fades out, and the far future in.
    Ink faded(Ink ink, double time) const noexcept {
        const double turns = (time - position_) / turnSeconds();
        const double strength = turns < 0 ? 0.55 * (1 + turns / kPast) : (1 - kPast - turns) * 30;
        return mixed(kVinyl, ink, std::round(std::clamp(strength, 0.0, 1.0) * 16) / 16);
    }

    /// The length of the loop that the needle is in, or 0.
    double period() const noexcept {
        const Stretch loop = loopStretch();
        return loop_ > 0 && position_ >= loop.start && position_ <= loop.end ? loop.end - loop.start : 0;
    }

    /// A wedge keeps its shape's number while it goes round, so that only its corners are sent.
    void paintWave(Picture& picture, const Disc& disc) {
        const double slice = summary_->sliceSeconds();
        const double step = slice * zoom();
        const auto count = static_cast<std::int64_t>(std::lround(turnSeconds() / step));
        const auto first = static_cast<std::int64_t>(std::ceil((position_ - kPast * turnSeconds()) / step));
        const double start = loopStretch().start;
        const double length = period();
        for (std::int64_t shape = 0; shape < count; ++shape) {
            const double time = static_cast<double>(first + ((shape - first) % count + count) % count) * step;
            const double heard =
                length > 0 ? time - length * std::floor((time + slice / 4 - start) / length) : time;
            const std::int64_t index = std::llround(heard / slice);
            const auto sound = summary_->between(index, index + zoom());
            const double least = 0.6 / disc.radius;
            const double inner = kRing + kSwing * std::clamp(sound.minimum, -1.0F, 1.0F) - least;
            const double outer = kRing + kSwing * std::clamp(sound.maximum, -1.0F, 1.0F) + least;
            const Point from{std::cos(angleOf(time)), std::sin(angleOf(time))};
            const Point to{std::cos(angleOf(time + 1.25 * step)), std::sin(angleOf(time + 1.25 * step))};
            const bool isOnRecord = index >= 0 && heard < summary_->seconds();
            picture.polygon({disc.along(from, inner), disc.along(from, outer), disc.along(to, outer),
                             disc.along(to, inner)},
                            faded(isOnRecord ? inkOf(sound) : 0x1B1E23, time));
        }
    }

    void paintMarks(Picture& picture, const Disc& disc) const {
        constexpr int kMostPasses = 32;
        int room = 200;
        const Times onsets(onsets_);
        const Times cues(cues_);
        const double length = period();
        const Stretch heard = length > 0 ? loopStretch() : Stretch{0, summary_->seconds()};
        const double earliest = position_ - kPast * turnSeconds();
        double shift = length > 0 ? length * std::floor((earliest - heard.start) / length) : 0;
        for (int pass = 0; pass < (length > 0 ? kMostPasses : 1); ++pass, shift += length) {
            const double from = std::max(heard.start, earliest - shift);
            const double to = std::min(heard.end, earliest + turnSeconds() - shift);
            const auto mark = [&](double time, Ink ink, double inner, double outer, double width) {
                const double angle = angleOf(time + shift);
                picture.line({disc.at(angle, inner), disc.at(angle, outer)}, faded(ink, time + shift),
                             width * disc.radius);
                --room;
            };
            for (int i = onsets.firstFrom(from); i < onsets.size() && onsets[i] < to && room > 0; ++i)
                mark(onsets[i], kOnset, kRing - kSwing, kRing + kSwing, 0.011);
            for (int i = 0; i < std::min(cues.size(), kMostCues) && room > 0; ++i) {
                if (cues[i] >= from && cues[i] < to) mark(cues[i], kCue, 0.35, 0.45, 0.03);
            }
        }
    }

    void paintLabel(Picture& picture, const Disc& disc, bool isBox) {
        // The stripe turns on smoothly where the needle jumps back round a loop.
        const double length = period();
        const double moved = position_ - std::exchange(lastPosition_, position_);
        stripe_ = std::fmod(
            stripe_ + (length > 0 ? std::remainder(moved, length) : moved) / turnSeconds() * kTwoPi, kTwoPi);
        if (isBox) picture.disc(disc.centre, disc.radius * 0.33, kAccent);
        const Ink ink = isBox ? kPanel : kBright;
        picture.circle(disc.centre, disc.radius * 0.305, isBox ? ink : kDim);
        picture.line({disc.at(kNeedle + stripe_, 0.23), disc.at(kNeedle + stripe_, 0.305)}, ink,
                     disc.radius * 0.035);
        picture.disc(disc.centre, disc.radius * 0.02, ink);
        if (!isBox) return;
        const double height = disc.radius * 0.062;
        picture.text(disc.at(-kPi / 2, 0.095), "WELLENWERK", ink, height * 0.9);
        picture.text(disc.at(kPi / 2, 0.095), shortened(title_, 12), ink, height);
    }

    /// At most so many letters of UTF-8.
    static std::string shortened(const std::string& text, int letters) {
        for (std::size_t i = 0; i < text.size(); ++i) {
            if ((static_cast<unsigned char>(text[i]) & 0xC0) != 0x80 && letters-- == 0)
                return text.substr(0, i) + "..";
        }
        return text;
    }

    static void paintNeedle(Picture& picture, const Disc& disc, bool hasArm) {
        picture.line({disc.at(kNeedle, 0.38), disc.at(kNeedle, 0.97)}, kBright, disc.radius * 0.011);
        picture.polygon(
            {disc.at(kNeedle, 0.94), disc.at(kNeedle - 0.04, 1.03), disc.at(kNeedle + 0.04, 1.03)}, kBright);
        if (!hasArm) return;
        picture.line({disc.at(kNeedle, 1.17), disc.at(kNeedle, 1.4)}, kDim, disc.radius * 0.03);
        picture.line({disc.at(kNeedle, 1.03), disc.at(kNeedle, 1.18)}, 0xC3C9D1, disc.radius * 0.09);
    }

    std::string title_;
    Point centre_{0.5, 0.5};  // in its window
    double size_ = 0.94;
    double zoom_ = 0, rpm_ = 100.0 / 3, sideways_ = 0;
    Point pointer_;
    double hand_ = 0, releasedAt_ = 0, stripe_ = 0, lastPosition_ = 0;
    bool isHeld_ = false, isPlacing_ = false;
};

}  // namespace wellenwerk::pd
