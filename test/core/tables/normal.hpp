// Judges whether a processor is itself again, by one that was left in peace.
#pragma once

#include <boost/test/unit_test.hpp>

#include "variant.hpp"

namespace wellenwerk::test {

class Normal {
public:
    static constexpr double kSilence = 1e-4;

    explicit Normal(const Variant& variant) {
        const auto scene = variant.stage();
        most_ = scene->run(2 * kWindow, kBlock);
        bool isCounting = !scene->hasSound();
        for (int window = 0; window < 6; ++window) {
            const double level = scene->run(kWindow, kBlock);
            isCounting = isCounting && level >= most_ + 1;
            least_ = std::min(least_, level);
            most_ = std::max(most_, level);
        }
        if (isCounting) most_ = kInfinity;  // an index grows for ever
        fallsSilent_ = scene->hasSound() && isSilentWithin(*scene, kPatience / 4);
    }

    bool sounds() const { return least_ > kSilence; }

    /// With its usual inputs, it comes back to within 12 dB of its usual levels and stays there.
    boost::test_tools::predicate_result returnsIn(Scene& scene) const {
        double level = 0;
        int good = 0;
        for (int window = 0; window < kPatience && good < 3; ++window) {
            level = scene.run(kWindow, kBlock);
            good = level >= least_ / 4 && level <= most_ * 4 ? good + 1 : 0;
        }
        boost::test_tools::predicate_result result(good == 3 && scene.isFinite);
        if (!scene.isFinite) result.message() << "the output was not finite; ";
        if (!result)
            result.message() << "the level is " << level << ", and not from " << least_ << " to " << most_;
        return result;
    }

    /// Without sound and triggers it falls silent, if it usually does.
    bool leavesNoNoteIn(Scene& scene) const { return !fallsSilent_ || isSilentWithin(scene, kPatience); }

private:
    static constexpr int kBlock = 256;
    /// Longer than a swing of the scene's signals.
    static constexpr int kWindow = 28 * kBlock;
    /// In windows. A waveset voice may last 30 seconds.
    static constexpr int kPatience = 40 * 48000 / kWindow;

    static bool isSilentWithin(Scene& scene, int windows) {
        scene.hush();
        for (int window = 0; window < windows; ++window) {
            if (scene.run(kWindow, kBlock) < kSilence) return true;
        }
        return false;
    }

    double least_ = kInfinity;
    double most_ = 0;
    bool fallsSilent_ = false;
};

}  // namespace wellenwerk::test
