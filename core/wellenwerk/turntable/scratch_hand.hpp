#pragma once

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/turntable/follower.hpp"

namespace wellenwerk::turntable {

/// Works by position, so the record cannot drift: every step of the hand is paid out in full as speed.
class ScratchHand {
public:
    static constexpr const char* name = "ScratchHand";
    static constexpr const char* summary = "turns the positions of a mouse or jog wheel into a smooth hand";

    enum Modes { Hold, Keep, Release };
    static constexpr std::array modes{"hold", "keep", "release"};
    static constexpr std::array params{
        param::signal("position", 0, -kHuge, kHuge, "", "where the hand is; only its changes count").inlet(),
        param::signal("touch", 1, 0, 1, "", "above 0 the hand is on the record").inlet(),
        param::choice("mode", Hold, modes, "a resting hand stops the record, keeps its speed, or lets go"),
        param::signal("scale", 1, -kHuge, kHuge, "seconds", "how much sound one unit of position moves"),
        param::signal("wrap", 0, 0, kHuge, "", "the span after which the position starts over, or 0"),
        param::signal("slack", 0, 0, kHuge, "", "how far the position may tremble back without effect"),
    };
    WELLENWERK_ENUM(Id, params, Position, Touch, Mode, Scale, Wrap, Slack);
    static constexpr std::array outputs{
        output::value("touch", 0, "for the deck's touch: 1 while the hand has the record"),
        output::value("handRate", 0, "for the deck's hand rate"),
    };

    /// How late an update may be before the record slows down.
    static constexpr double kMarginSeconds = 0.005;
    /// How long the record rests before the mode `release` lets go.
    static constexpr double kPatienceSeconds = 0.04;

    ScratchHand(const Setup& setup, Arena& arena) noexcept
        : sampleRate_(setup.sampleRate), follower_(setup.sampleRate, arena) {}

    void start() noexcept { follower_.clear(); }

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            const bool isTouched = block[Touch][i] > 0;
            const auto mode = static_cast<int>(block[Mode][i]);
            if (wasTouched_ && block[Position][i] != position_) move(block, i);
            if (!isTouched) letGo(mode);
            position_ = block[Position][i];
            wasTouched_ = isTouched;
            sinceStep_ += 1;

            speed_ = follower_.advance(mode == Keep && isTouched);
            const bool isMoving = follower_.isMoving() || throwLeft_ > 0;
            if (throwLeft_ > 0) {
                --throwLeft_;
                speed_ += throwSpeed_;
            }
            patience_ =
                isMoving ? static_cast<int>(kPatienceSeconds * sampleRate_) : std::max(patience_ - 1, 0);
            const bool isHeld = isTouched && (mode == Hold || (mode == Release && patience_ > 0));
            block.out(0)[i] = isMoving || isHeld ? 1 : 0;
            block.out(1)[i] = speed_;
        }
        return {};
    }

private:
    void move(const Block& block, int i) noexcept {
        double step = static_cast<double>(block[Position][i]) - position_;
        if (block[Wrap][i] > 0) step = std::remainder(step, static_cast<double>(block[Wrap][i]));
        const double reach = block[Slack][i] / 2;
        const double pulled = play_ + step;
        play_ = std::clamp(pulled, -reach, reach);
        step = (pulled - play_) * block[Scale][i] * sampleRate_;
        if (step == 0) return;
        const double seconds = pace_.expect(sinceStep_ / sampleRate_, step) + kMarginSeconds;
        follower_.push(step, std::max(1, static_cast<int>(seconds * sampleRate_)));
        sinceStep_ = 0;
    }

    /// The record goes the rest of its way at its present speed if it can, so that a throw reaches the deck.
    void letGo(int mode) noexcept {
        if (!follower_.isMoving() || throwLeft_ > 0) return;
        if (mode != Keep) {
            const double frames = speed_ != 0 ? std::round(follower_.owed() / speed_) : 0;
            if (frames < 1 || frames > 2 * follower_.framesLeft()) return;
            throwLeft_ = static_cast<int>(frames);
            throwSpeed_ = static_cast<float>(follower_.owed() / frames);
        }
        follower_.clear();
    }

    double sampleRate_;
    Follower follower_;
    UpdatePace pace_;
    float position_ = 0;
    bool wasTouched_ = false;
    double play_ = 0;           // where the hand is within the slack
    double sinceStep_ = kHuge;  // frames
    float speed_ = 0;
    float throwSpeed_ = 0;
    int throwLeft_ = 0;
    int patience_ = 0;
};

}  // namespace wellenwerk::turntable
