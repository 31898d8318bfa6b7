// Searches for the inputs that make a processor's block most costly. Fixed parameters keep their defaults.
#pragma once

#include <ctime>

#include "hostile.hpp"

namespace wellenwerk::test {

class HostileCost {
public:
    /// Tries each blow by itself in each variant, and then `rounds` random combinations. The worst of these
    /// is made worse, input by input. With `isQuick` there are only the combinations.
    HostileCost(const Blueprint& blueprint, int rounds, bool isQuick)
        : blueprint_(blueprint), variant_{&blueprint} {
        std::vector<Blow> singles;
        for (int id = 0; id < blueprint.params.size() && !isQuick; ++id) {
            if (!isInput(blueprint.params[id])) continue;
            for (const Blow& blow : blowsAt(blueprint, id)) {
                // The Runner turns the rest into one of these.
                if (std::abs(blow.low) <= kHuge) singles.push_back(blow);
            }
        }
        for (const Variant& variant : variantsOf(blueprint)) {
            for (const Blow& blow : singles) attempt(variant, {blow});
        }
        attempt({&blueprint}, allAtMost());
        for (int seed = 0; seed < rounds; ++seed) {
            std::mt19937 random(seed);
            const Variant variant = randomVariant(blueprint, random);
            attempt(variant, randomBlows(blueprint, random));
        }
        for (const Blow& blow : singles) {
            std::vector<Blow> blows{blow};
            std::copy_if(blows_.begin(), blows_.end(), std::back_inserter(blows),
                         [&](const Blow& other) { return other.id != blow.id; });
            attempt(variant_, blows);
        }
    }

    double microseconds() const { return worst_; }
    std::string cause() const { return variant_.name() + ": " + describe(blueprint_, blows_); }

private:
    static constexpr int kBlock = 64;
    static constexpr int kBlocks = 150;

    /// Noise for sound and triggers, and every other input at its largest.
    std::vector<Blow> allAtMost() const {
        std::vector<Blow> blows;
        for (int id = 0; id < blueprint_.params.size(); ++id) {
            const Param& param = blueprint_.params[id];
            const bool isNoise = param.kind == Kind::Audio || param.kind == Kind::Trigger;
            if (isInput(param)) blows.push_back(isNoise ? Blow{id, -1, 1} : Blow{id, param.max, param.max});
        }
        return blows;
    }

    /// Those who measure wavesets work hardest on a full store. Noise has a waveset in every four samples.
    static void fill(Scene& scene) {
        for (Player& writer : scene.writers) {
            const Span<const Param> params = writer.blueprint().params;
            const int shortest = findParam(params, "minWSLen");
            if (shortest < 0) continue;
            Blow{findParam(params, "in"), -1, 1}.strike(writer.set(shortest, 0));
            writer.render(48000, 1024);
            scene.player.time = writer.time;
        }
    }

    /// The work is the same each time, so each block counts with its best of four.
    void attempt(const Variant& variant, const std::vector<Blow>& blows) {
        std::vector<double> best(kBlocks, HUGE_VAL);
        double most = 0;
        for (int round = 0; round < 4; ++round) {
            const auto scene = variant.stage(48000, 1 << 17);
            if (!scene->hasSound()) fill(*scene);
            scene->run(kBlocks * kBlock, 4 * kBlock);
            for (const Blow& blow : blows) blow.strike(scene->player);
            for (double& time : best) {
                // A long block is seldom spared a pause, which the processor's time leaves out.
                const std::clock_t start = std::clock();
                scene->run(kBlock);
                const double working = 1e6 * static_cast<double>(std::clock() - start + 1) / CLOCKS_PER_SEC;
                time = std::min({time, scene->player.spent.count(), working});
            }
            most = *std::max_element(best.begin(), best.end());
            if (most <= 1.05 * worst_) return;
        }
        worst_ = most;
        variant_ = variant;
        blows_ = blows;
    }

    const Blueprint& blueprint_;
    double worst_ = 0;
    Variant variant_;
    std::vector<Blow> blows_;
};

}  // namespace wellenwerk::test
