// The overview of the sound in some arrays, made in short steps between blocks of audio.
#pragma once

#include <algorithm>

#include "../reference.hpp"
#include "wellenwerk/turntable/overview.hpp"

namespace wellenwerk::pd {

/// Pd does not tell when an array is written to, so after the first pass it keeps going round, slowly.
/// It works only while somebody looks.
class Summary {
public:
    using Slice = turntable::overview::Slice;

    /// Views of the same arrays share one.
    static std::shared_ptr<Summary> of(const std::vector<t_symbol*>& names, double sampleRate) {
        static std::vector<std::weak_ptr<Summary>> all;
        all.erase(std::remove_if(all.begin(), all.end(), [](const auto& one) { return one.expired(); }),
                  all.end());
        for (const auto& known : all) {
            auto one = known.lock();
            if (one->names_ != names || one->sampleRate_ != sampleRate) continue;
            one->unread_ = one->pageCount();
            return one;
        }
        auto made = std::make_shared<Summary>(names, sampleRate);
        all.push_back(made);
        return made;
    }

    Summary(const std::vector<t_symbol*>& names, double sampleRate) : names_(names), sampleRate_(sampleRate) {
        arrays_.setNames(names);
    }

    /// Call for each frame. The sound around this time is kept the freshest.
    void look(double seconds) {
        focus_ = seconds;
        if (stepsLeft_ == 0) clock_.delay(0);
        stepsLeft_ = kStepsPerLook;
    }

    double seconds() const noexcept { return static_cast<double>(frames_) / rate_; }
    double sliceSeconds() const noexcept { return turntable::overview::framesPerSlice(rate_) / rate_; }

    /// The slices from `first` to before `last` as one. A long run is taken in whole pages.
    Slice between(std::int64_t first, std::int64_t last) {
        first = std::max<std::int64_t>(first, 0);
        last = std::min(last, pageCount() * kPage);
        const std::int64_t stride = last - first >= kPage ? kPage : 1;
        run_.clear();
        for (std::int64_t i = first; i < last; i += stride) {
            const Page* page = pages_[i / kPage].get();
            if (page) run_.push_back(stride == 1 ? page->slices[i % kPage] : page->whole);
        }
        return turntable::overview::merged({run_.data(), static_cast<int>(run_.size())});
    }

private:
    static constexpr int kPage = 32;
    static constexpr int kStepsPerLook = 200;
    struct Page {
        std::array<Slice, kPage> slices;
        Slice whole;
    };

    std::int64_t pageCount() const noexcept { return static_cast<std::int64_t>(pages_.size()); }

    void step() {
        work();
        if (--stepsLeft_ > 0) clock_.delay(unread_ > 0 ? 1.5 : 30);
    }

    void work() {
        constexpr int kNear = 16;
        const Storage sound = arrays_.view(sampleRate_ > 0 ? sampleRate_ : sys_getsr());
        if (sound.frames != frames_ || (!sound.empty() && sound.sampleRate != rate_)) {
            frames_ = sound.frames;
            if (!sound.empty()) rate_ = sound.sampleRate;
            pages_.clear();
            pages_.resize((turntable::overview::sliceCount(sound) + kPage - 1) / kPage);
            unread_ = pageCount();
        }
        if (pages_.empty()) return;
        const auto here =
            static_cast<std::int64_t>(std::clamp(focus_, 0.0, seconds()) / sliceSeconds() / kPage);
        ++turn_;
        std::int64_t index = 0;
        if (turn_ % (unread_ > 0 ? 8 : 2) == 0) {
            near_ = (near_ + 1) % kNear;
            index = (here + near_ + 3 * (pageCount() - 1)) % pageCount();
        } else {
            index = sweep_ = (sweep_ + 1) % pageCount();
            unread_ = std::max<std::int64_t>(unread_ - 1, 0);
        }
        auto& page = pages_[index];
        if (!page) page = std::make_unique<Page>();
        turntable::overview::summarise(sound, index * kPage, {page->slices.data(), kPage});
        page->whole = turntable::overview::merged(page->slices);
    }

    std::vector<t_symbol*> names_;
    double sampleRate_;  // 0 for Pd's own
    Reference arrays_;
    Clock clock_ = Clock::of<&Summary::step>(this);
    std::vector<std::unique_ptr<Page>> pages_;
    std::vector<Slice> run_;
    std::int64_t frames_ = 0, unread_ = 0, sweep_ = -1, turn_ = 0;
    double rate_ = 48000, focus_ = 0;
    int near_ = 0, stepsLeft_ = 0;
};

}  // namespace wellenwerk::pd
