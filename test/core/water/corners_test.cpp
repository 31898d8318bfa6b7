#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/water/water_mesh_run.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;

namespace {

using Run = WaterMeshRun;

/// A small basin at a low rate, so that it takes many steps in few frames.
struct Tub {
    static constexpr int kRate = 8000;

    Tub(Mode mode, int rim) {
        Basin::format(words.data(), 8, 8);
        runner.attach(Run::Store, words).set(Run::ModeKind, static_cast<float>(mode));
        runner.set(findParam(Run::params, "rim"), static_cast<float>(rim));
    }

    /// Drops a stone, and plays with each parameter at the end of its range that its bit names.
    void strike(const std::vector<const char*>& names, unsigned corner, int frames) {
        for (const char* name : names) {
            const int id = findParam(Run::params, name);
            runner.set(id, corner % 2 != 0 ? Run::params[id].max : Run::params[id].min);
            corner /= 2;
        }
        runner.feed(Run::Trig, {1, 0}).render(frames);
    }

    Basin basin() { return Basin(Storage::interleaved(words.data(), Basin::wordsFor(8, 8), 1, 0)); }

    /// Of the masses themselves, since what comes out is cleaned.
    double highest() {
        const Surface surface = basin().surface(basin().newest());
        return peak(generate(64, [&](int i) { return surface.row(i / 8)[i % 8]; }));
    }

    Samples words = Samples(Basin::wordsFor(8, 8));
    Player runner{blueprintOf<Run>, {}, kRate};
};

}  // namespace

BOOST_AUTO_TEST_CASE(a_basin_stays_finite_at_and_between_all_corners_and_then_comes_to_rest) {
    const std::vector<std::pair<Mode, std::vector<const char*>>> modes{
        {Mode::Springs, {"speed", "damping", "stiffness", "restPull", "mass", "linkDamping"}},
        {Mode::Water, {"speed", "damping", "metres", "depth", "gravity", "tension", "density"}},
        {Mode::Membrane, {"speed", "damping", "pitch", "linkDamping"}}};
    std::mt19937 random(1);
    for (const auto& [mode, names] : modes) {
        for (int rim = 0; rim < 3; ++rim) {
            BOOST_TEST_INFO_SCOPE("mode " << static_cast<int>(mode) << ", rim " << rim);
            Tub tub(mode, rim);
            double most = 0;
            for (unsigned corner = 0; corner < 1U << names.size(); ++corner) {
                tub.strike(names, corner, 1000);
                most = std::max(most, tub.highest());
                tub.strike(names, random(), 64);
                most = std::max(most, tub.highest());
            }
            BOOST_TEST(most > 0.01);
            BOOST_TEST(most < 1e6);
            for (const char* name : names) {
                const int id = findParam(Run::params, name);
                tub.runner.set(id, Run::params[id].initial);
            }
            tub.runner.set(Run::Speed, 8).render(20 * Tub::kRate);
            BOOST_TEST(tub.basin().isResting());
            BOOST_TEST(tub.highest() < 1e-5);
        }
    }
}
