#include "show_tap.hpp"

#include "show_messages.hpp"

namespace wellenwerk::show {
namespace {

using networks::Model;
using networks::Sketch;
using water::Basin;

constexpr double kPeriod = 1.0 / kFramesPerSecond;
/// Between two looks at what seems to stand still. It may have been cleared, or given a mask.
constexpr double kIdlePeriod = 0.1;
constexpr double kPatience = 2;
constexpr int kTouchesPerBlock = 64;
constexpr int kLinksPerBlock = 2048;

void copyRows(const water::Surface& from, float* to) noexcept {
    for (int y = 0; y < from.height; ++y) to = std::copy_n(from.row(y), from.width, to);
}

/// The host's own fingers count up from 0, so these count down.
int fingerFor(int id) noexcept { return Basin::kFingers - 1 - id; }

}  // namespace

void Grip::release(const Storage& subject) noexcept {
    if (fingers == 0 && !isHolding) return;
    if (const Basin basin(subject); basin) {
        for (int id = 0; id < kFingers; ++id) {
            if ((fingers >> id & 1U) != 0) basin.setFinger(fingerFor(id), {});
        }
    } else if (const Model model(subject); model && isHolding) {
        model.header().pulled = -1;
    }
    fingers = 0;
    isHolding = false;
}

bool Grip::liftKey(Event& event) noexcept {
    for (Event& key : keys) {
        if (key.value == 0) continue;
        key.value = 0;
        event = key;
        return true;
    }
    return false;
}

void Tap::publish(const Storage& subject, double seconds) noexcept {
    if (!isBegun_ || seconds < now_)
        foundAt_ = steppedAt_ = ranAt_ = due_ = publishedAt_ = linkedAt_ = seconds;
    isBegun_ = true;
    now_ = seconds;
    budget_ = kTouchesPerBlock;
    if (const Basin basin(subject); basin) {
        publish(basin, seconds);
    } else if (const Model model(subject); model) {
        publish(model, seconds);
    } else {
        if (seconds - foundAt_ > kPatience) trouble = Missing;
        return;
    }
    foundAt_ = seconds;
}

/// Null unless a new step is due, and there is room for it.
Frame* Tap::dueFrame(std::uint32_t step, double now) noexcept {
    if (step != step_) {
        step_ = step;
        steppedAt_ = now;
        isPublished_ = false;
    }
    if (now < due_ || (isPublished_ && now - publishedAt_ < kIdlePeriod)) return nullptr;
    Frame* frame = frames.back();
    if (!frame) return nullptr;
    frame->seconds = isPublished_ ? now : steppedAt_;
    due_ = std::max(due_ + kPeriod, now + kPeriod / 2);
    publishedAt_ = now;
    isPublished_ = true;
    return frame;
}

void Tap::publish(const Basin& basin, double now) noexcept {
    if (std::exchange(writtenTo_, basin.header().writtenTo) != basin.header().writtenTo) {
        ranAt_ = now;
        isTouched_ = false;
    }
    trouble = isTouched_ && now - ranAt_ > kPatience ? NoRunner : None;
    Frame* frame = dueFrame(basin.header().slot, now);
    if (!frame) return;
    const water::Surface surface = basin.surface(basin.newest());
    frame->isNetwork = false;
    frame->width = surface.width;
    frame->height = surface.height;
    if (basin.isResting()) {
        std::fill_n(frame->values.data(), surface.width * surface.height, 0.0f);
    } else {
        copyRows(surface, frame->values.data());
    }
    copyShores(basin);
    frames.push();
}

void Tap::copyShores(const Basin& basin) noexcept {
    Shores* to = shores.back();
    const water::Surface states = basin.spare(Basin::Shores);
    if (!to || !states.hasSizeOf(basin.surface(basin.newest()))) return;
    const bool hasMask = basin.header().hasMask != 0;
    to->width = hasMask ? states.width : 0;
    to->height = hasMask ? states.height : 0;
    if (hasMask) copyRows(states, to->states.data());
    shores.push();
}

void Tap::publish(const Model& model, double now) noexcept {
    trouble = model.masses() > kMostMasses || model.links() > kMostLinks ? TooLarge : None;
    gatherLinks(model, now);
    Frame* frame = dueFrame(model.directory().moves, now);
    if (!frame) return;
    Sketch sketch(model, framing_);
    if (model.header().pulled < 0 || framing_.empty()) sketch.follow();
    framing_ = sketch.framing();
    frame->isNetwork = true;
    frame->width = std::min(model.masses(), kMostMasses);
    frame->height = 3;
    float* to = frame->values.data();
    for (int i = 0; i < frame->width; ++i) {
        const networks::Vector place = sketch.place(i);
        to = std::copy(place.begin(), place.end(), to);
    }
    frames.push();
}

/// A few in each block, and again and again: grains are linked only while they touch.
void Tap::gatherLinks(const Model& model, double now) noexcept {
    const bool isNew = std::exchange(topology_, model.header().topology) != model.header().topology;
    if (isNew) {
        nextLink_ = 0;
        linkedAt_ = now - kIdlePeriod - kPeriod;
    }
    Links* to = links.back();
    if (!to || now - linkedAt_ < kIdlePeriod) return;
    const Sketch sketch(model, framing_);
    const int masses = std::min(model.masses(), kMostMasses), count = std::min(model.links(), kMostLinks);
    if (nextLink_ == 0 || to->masses != masses) nextLink_ = to->count = 0;
    to->masses = masses;
    for (const int last = std::min(count, nextLink_ + kLinksPerBlock); nextLink_ < last; ++nextLink_) {
        const int from = model.end(nextLink_, 0), end = model.end(nextLink_, 1);
        if (std::max(from, end) >= masses || !sketch.isDrawn(nextLink_)) continue;
        const auto at = 2 * static_cast<std::size_t>(to->count++);
        to->ends[at] = static_cast<std::uint32_t>(from);
        to->ends[at + 1] = static_cast<std::uint32_t>(end);
    }
    if (nextLink_ < count) return;
    to->columns = std::clamp<int>(model.header().columns, 0, masses);
    to->isFlat = sketch.isFlat();
    std::transform(model.mass.mobile, model.mass.mobile + masses, to->mobile.begin(),
                   [](std::int32_t mobile) { return static_cast<std::uint8_t>(mobile != 0); });
    links.push();
    nextLink_ = 0;
    linkedAt_ = now;
}

void Tap::hold(const Model& model, const Touch& touch, Grip& grip) const noexcept {
    if (!model || !model.hasMass(touch.id) || framing_.empty()) return;
    const networks::Vector position = Sketch(model, framing_).position({touch.x, touch.y, touch.z});
    model.header().pulled = touch.id;
    std::copy(position.begin(), position.end(), model.header().hand);
    grip.isHolding = true;
}

bool Tap::play(const Storage& subject, Grip& grip, Event& event) noexcept {
    if (!fields.front() && !touches.front() && !hasOverflowed) return false;
    const Basin basin(subject);
    if (const Field* field = fields.front()) {
        if (basin) basin.setField(field->values.data(), field->width, field->height);
        fields.pop();
    }
    for (; touches.front() && budget_ > 0; --budget_) {
        const Touch touch = *touches.front();
        if (touch.type == Touch::Leave && grip.liftKey(event)) return true;
        touches.pop();
        if (touch.type == Touch::Leave || touch.type == Touch::LetGo) grip.release(subject);
        if (touch.type == Touch::Hold) hold(Model(subject), touch, grip);
        if (touch.type == Touch::Finger && basin) {
            basin.setFinger(fingerFor(touch.id), {touch.x, touch.y, touch.z});
            grip.fingers = (grip.fingers & ~(1U << touch.id)) | (touch.z != 0 ? 1U << touch.id : 0);
        }
        const bool isKey = touch.type == Touch::Key;
        if (!isKey && (touch.type != Touch::Stone || !basin)) continue;
        event = {isKey, touch.id, touch.column, touch.row, touch.x, touch.y, touch.z};
        if (isKey) {
            grip.keys[static_cast<std::size_t>(touch.id)] = event;
        } else {
            basin.drop(basin.header().writtenTo, touch.x, touch.y, touch.z);
            isTouched_ = true;
        }
        --budget_;
        return true;
    }
    if (touches.front() || !hasOverflowed) return false;
    if (grip.liftKey(event)) return true;
    grip.release(subject);
    hasOverflowed = false;
    return false;
}

}  // namespace wellenwerk::show
