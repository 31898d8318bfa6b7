// Turns touches, plain ones and those of TUIO 1.1, into stones and a basin's fingers. Not for the audio
// thread.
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
#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::water {

/// Between the stones of a moving finger.
inline constexpr double kStride = 1.0 / 16;

/// Each sender has its own IDs, and so has each of its trackers.
class Fingers {
public:
    using Drop = std::function<void(Point place, double force)>;

    using Press = std::function<void(int id, const Basin::Finger& finger)>;
    enum class Profile { Cursor, Object, Blob };

    explicit Fingers(Drop drop, Press press = {}) : drop_(std::move(drop)), press_(std::move(press)) {}

    /// Whether touches and cursors go on pressing. Objects and blobs always do.
    void setHolding(bool isHolding) {
        isHolding_ = isHolding;
        pressAll();
    }
    /// How deep a force of 1 presses.
    void setDepth(double depth) {
        depth_ = depth;
        pressAll();
    }
    void liftAll(Profile profile) {
        playFrame();
        forget([&](const Touch& touch) { return touch.profile == profile; });
    }
    bool empty() const noexcept { return touches_.empty(); }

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

    /// Each profile has its own frames.
    void setProfile(Profile profile) {
        if (profile == profile_) return;
        playFrame();
        profile_ = profile;
        source_.clear();
    }
    void source(const std::string& name) {
        playFrame();
        source_ = name;
    }
    void alive(std::vector<double> ids) {
        if (frame_.alive) playFrame();
        frame_.alive = std::move(ids);
    }
    /// `size` is a diameter, as in `Basin::Finger`.
    void set(double id, Point place, double size = 0) {
        frame_.cursors.push_back({tracker(), id, place, now_, profile_, size, session()});
    }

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
        Profile profile = Profile::Cursor;
        double size = 0;
        std::string session{};  // the same for all profiles of a tracker
        Point place{};
        double force = 1;
        int finger = -1;  // the basin's, while it presses
        bool isSizedByBlob = false;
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

    std::string session() const { return sender_ + " tuio " + source_; }
    std::string tracker() const { return session() + " " + std::to_string(static_cast<int>(profile_)); }

    bool presses(const Touch& touch) const noexcept { return isHolding_ || touch.profile != Profile::Cursor; }

    void lift(Touch& touch) {
        if (touch.finger >= 0) send(std::exchange(touch.finger, -1), touch, 0);
    }

    /// One that finds no free finger waits for one.
    void press(Touch& touch) {
        if (!presses(touch)) return lift(touch);
        for (int id = 0; id < Basin::kFingers && touch.finger < 0; ++id) {
            const auto hasIt = [&](const Touch& other) { return other.finger == id; };
            if (std::none_of(touches_.begin(), touches_.end(), hasIt)) touch.finger = id;
        }
        if (touch.finger >= 0) send(touch.finger, touch, depth_ * touch.force);
    }
    void pressAll() {
        for (Touch& touch : touches_) press(touch);
    }

    void send(int id, const Touch& touch, double depth) const {
        if (!press_) return;
        press_(id, {static_cast<float>(touch.place.x), static_cast<float>(touch.place.y),
                    static_cast<float>(depth), static_cast<float>(touch.size)});
    }

    /// A blob with the ID of an object, or of a cursor that presses, is that thing's outline.
    bool giveSize(const Touch& blob) {
        const auto twin = std::find_if(touches_.begin(), touches_.end(), [&](const Touch& touch) {
            return touch.profile != Profile::Blob && touch.session == blob.session && touch.id == blob.id &&
                   presses(touch);
        });
        if (twin == touches_.end()) return false;
        twin->size = blob.size;
        twin->isSizedByBlob = true;
        press(*twin);
        forget([&](const Touch& touch) { return touch.owner == blob.owner && touch.id == blob.id; });
        return true;
    }

    template <class Condition>
    void forget(Condition condition) {
        const auto gone = std::stable_partition(touches_.begin(), touches_.end(), std::not_fn(condition));
        if (gone == touches_.end()) return;
        std::for_each(gone, touches_.end(), [this](Touch& touch) { lift(touch); });
        touches_.erase(gone, touches_.end());
        for (Touch& touch : touches_) {
            if (touch.finger < 0) press(touch);
        }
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
        if (now.profile == Profile::Blob && giveSize(now)) return;
        auto known = std::find_if(touches_.begin(), touches_.end(), [&](const Touch& touch) {
            return touch.owner == now.owner && touch.id == now.id;
        });
        const bool isNew = known == touches_.end();
        if (isNew) {
            if (touches_.size() == kMaxTouches) {
                lift(touches_.front());
                touches_.erase(touches_.begin());
            }
            known = touches_.insert(touches_.end(), now);
        }
        known->heardAt = now.heardAt;
        known->place = now.stone;
        known->force = force;
        if (!known->isSizedByBlob) known->size = now.size;
        press(*known);
        if (!isNew && std::hypot(now.stone.x - known->stone.x, now.stone.y - known->stone.y) < kStride)
            return;
        known->stone = now.stone;
        drop_(now.stone, force);
    }

    Drop drop_;
    Press press_;
    Profile profile_ = Profile::Cursor;
    bool isHolding_ = false;
    double depth_ = 0.3;
    double now_ = 0;
    std::vector<Touch> touches_;
    Frame frame_;
    std::map<std::string, Newest> newest_;
    std::string sender_;
    std::string source_;
};

}  // namespace wellenwerk::water
