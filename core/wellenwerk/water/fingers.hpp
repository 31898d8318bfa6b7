// Turns touches, plain ones and the cursors of TUIO 1.1, into stones. Not for the audio thread.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "wellenwerk/support/point.hpp"

namespace wellenwerk::water {

/// Between the stones of a moving finger.
inline constexpr double kStride = 1.0 / 16;

/// Each sender has its own IDs, and so has each of its trackers.
class Fingers {
public:
    using Drop = std::function<void(Point place, double force)>;

    explicit Fingers(Drop drop) : drop_(std::move(drop)) {}

    /// Call it before each message. It forgets fingers that have been silent for longer than `timeout`.
    void advance(double seconds, double timeout) {
        now_ = seconds;
        forget([&](const Touch& touch) { return now_ - touch.heardAt > timeout; });
    }

    void setSender(const std::string& sender) {
        if (sender == sender_) return;
        playFrame();
        sender_ = sender;
        source_.clear();
    }

    void touch(double id, Point place, double force) {
        playFrame();
        move({sender_, id, place, now_}, force);
    }
    void release(double id) {
        forget([&](const Touch& touch) { return touch.owner == sender_ && touch.id == id; });
    }

    // TUIO's messages. A frame's number comes last, so the others wait for `fseq`, or for `playFrame`.

    void source(const std::string& name) {
        playFrame();
        source_ = name;
    }
    void alive(std::vector<double> ids) {
        if (frame_.alive) playFrame();
        frame_.alive = std::move(ids);
    }
    void set(double id, Point place) { frame_.cursors.push_back({tracker(), id, place, now_}); }

    /// A redundant frame has the number -1, and the parts of a large one may share a number.
    void fseq(double number) {
        if (number > 0) checkOrder(tracker(), number);
        playFrame();
        source_.clear();
    }

    void playFrame() {
        const Frame frame = std::exchange(frame_, {});
        if (frame.alive) keepAlive(tracker(), *frame.alive);
        for (const Touch& cursor : frame.cursors) move(cursor, 1);
    }

private:
    struct Touch {
        std::string owner;
        double id;
        Point stone;
        double heardAt;
    };
    struct Frame {
        std::optional<std::vector<double>> alive;
        std::vector<Touch> cursors;
    };
    struct Newest {
        double number;
        double heardAt;
    };
    static constexpr std::size_t kMaxTouches = 64, kMaxTrackers = 256;
    static constexpr double kMostLateFrames = 100, kMostLateSeconds = 1;

    std::string tracker() const { return sender_ + " tuio " + source_; }

    template <class Condition>
    void forget(Condition condition) {
        touches_.erase(std::remove_if(touches_.begin(), touches_.end(), condition), touches_.end());
    }

    /// A late frame is dropped. A tracker that has restarted gives out its IDs anew. WaterTouchOSC.sc has the
    /// same rule.
    void checkOrder(const std::string& owner, double number) {
        const auto known = newest_.find(owner);
        if (known != newest_.end() && known->second.number > number) {
            const Newest& last = known->second;
            if (last.number - number <= kMostLateFrames && now_ - last.heardAt < kMostLateSeconds) {
                frame_ = {};
                return;
            }
            forget([&](const Touch& touch) { return touch.owner == owner; });
        }
        if (known == newest_.end() && newest_.size() == kMaxTrackers) newest_.clear();
        newest_[owner] = {number, now_};
    }

    void keepAlive(const std::string& owner, const std::vector<double>& ids) {
        forget([&](const Touch& touch) {
            return touch.owner == owner && std::find(ids.begin(), ids.end(), touch.id) == ids.end();
        });
        for (Touch& touch : touches_) {
            if (touch.owner == owner) touch.heardAt = now_;
        }
    }

    void move(const Touch& now, double force) {
        const auto known = std::find_if(touches_.begin(), touches_.end(), [&](const Touch& touch) {
            return touch.owner == now.owner && touch.id == now.id;
        });
        if (known == touches_.end()) {
            if (touches_.size() == kMaxTouches) touches_.erase(touches_.begin());
            touches_.push_back(now);
        } else {
            known->heardAt = now.heardAt;
            if (std::hypot(now.stone.x - known->stone.x, now.stone.y - known->stone.y) < kStride) return;
            known->stone = now.stone;
        }
        drop_(now.stone, force);
    }

    Drop drop_;
    double now_ = 0;
    std::vector<Touch> touches_;
    Frame frame_;
    std::map<std::string, Newest> newest_;
    std::string sender_;
    std::string source_;
};

}  // namespace wellenwerk::water
