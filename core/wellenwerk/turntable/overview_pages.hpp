// The overview of a sound that may change at any time, kept up in steps that each fit between two blocks.
#pragma once
// IWYU pragma: private

#include <memory>
#include <vector>

#include "wellenwerk/turntable/overview.hpp"

namespace wellenwerk::turntable::overview {

class Pages {
public:
    double seconds() const noexcept { return static_cast<double>(frames_) / rate_; }
    double sliceSeconds() const noexcept { return framesPerSlice(rate_) / rate_; }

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
        return merged({run_.data(), static_cast<int>(run_.size())});
    }

    /// Whether the first pass over the sound is still under way.
    bool hasUnread() const noexcept { return unread_ > 0; }
    void reread() noexcept { unread_ = pageCount(); }

    /// Reads one page: in turn the next of the whole sound, and one near the time `focus`.
    void readPage(const Storage& sound, double focus) {
        constexpr int kNear = 16;
        if (sound.frames != frames_ || (!sound.empty() && sound.sampleRate != rate_)) {
            frames_ = sound.frames;
            if (!sound.empty()) rate_ = sound.sampleRate;
            pages_.clear();
            pages_.resize((sliceCount(sound) + kPage - 1) / kPage);
            unread_ = pageCount();
        }
        if (pages_.empty()) return;
        const auto here =
            static_cast<std::int64_t>(std::clamp(focus, 0.0, seconds()) / sliceSeconds() / kPage);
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
        summarise(sound, index * kPage, {page->slices.data(), kPage});
        page->whole = merged(page->slices);
    }

private:
    static constexpr int kPage = 32;
    struct Page {
        std::array<Slice, kPage> slices;
        Slice whole;
    };

    std::int64_t pageCount() const noexcept { return static_cast<std::int64_t>(pages_.size()); }

    std::vector<std::unique_ptr<Page>> pages_;
    std::vector<Slice> run_;
    std::int64_t frames_ = 0, unread_ = 0, sweep_ = -1, turn_ = 0;
    double rate_ = 48000;
    int near_ = 0;
};

}  // namespace wellenwerk::turntable::overview
