// The overview of the sound in some arrays, made in short steps between blocks of audio.
#pragma once

#include <algorithm>

#include "../reference.hpp"
#include "../this_pd.hpp"
#include "wellenwerk/turntable/overview_pages.hpp"

namespace wellenwerk::pd {

/// Pd does not tell when an array is written to, so after the first pass it keeps going round, slowly.
/// It works only while somebody looks.
class Summary : public turntable::overview::Pages {
public:
    using Slice = turntable::overview::Slice;

    /// Views of the same arrays share one.
    static std::shared_ptr<Summary> of(const std::vector<t_symbol*>& names, double sampleRate) {
        std::vector<std::weak_ptr<Summary>>& all = thisPd().summaries;
        all.erase(std::remove_if(all.begin(), all.end(), [](const auto& one) { return one.expired(); }),
                  all.end());
        for (const auto& known : all) {
            auto one = known.lock();
            if (one->names_ != names || one->sampleRate_ != sampleRate) continue;
            one->reread();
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

private:
    static constexpr int kStepsPerLook = 200;
    void step() {
        readPage(arrays_.view(sampleRate_ > 0 ? sampleRate_ : sys_getsr()), focus_);
        if (--stepsLeft_ > 0) clock_.delay(hasUnread() ? 1.5 : 30);
    }

    std::vector<t_symbol*> names_;
    double sampleRate_;  // 0 for Pd's own
    Reference arrays_;
    Clock clock_ = Clock::of<&Summary::step>(this);
    double focus_ = 0;
    int stepsLeft_ = 0;
};

}  // namespace wellenwerk::pd
