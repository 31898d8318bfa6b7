#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/water/mesh_filter.hpp"
#include "wellenwerk/water/mesh_fm.hpp"
#include "wellenwerk/water/mesh_scan.hpp"
#include "wellenwerk/water/water_mesh_run.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;

namespace {

/// A basin with one stone in it, and a voice of each kind.
struct Pond {
    Pond() {
        Basin::format(words.data(), 32, 32);
        runner.attach(WaterMeshRun::Store, words).feed(WaterMeshRun::Trig, {1, 0});
        voices[0].attach(MeshFM::Store, words).feed(MeshFM::Trig, {1, 0}).set(MeshFM::Force, 0);
        voices[1].attach(MeshScan::Store, words).feed(MeshScan::Freq, sine(9600, 5, 3000));
        voices[2].attach(MeshFilter::Store, words).feed(MeshFilter::In, noise(96000, 1, -1, 1));
    }

    std::array<Samples, 3> play(int frames, int blockSize, bool isRun = true) {
        std::array<Samples, 3> sounds;
        for (int done = 0; done < frames; done += blockSize) {
            if (isRun) runner.render(blockSize, blockSize);
            for (std::size_t i = 0; i < sounds.size(); ++i) {
                const Samples part = voices[i].render(blockSize, blockSize)[0];
                sounds[i].insert(sounds[i].end(), part.begin(), part.end());
            }
        }
        return sounds;
    }

    Samples words = Samples(Basin::wordsFor(32, 32));
    Player runner{blueprintOf<WaterMeshRun>};
    std::array<Player, 3> voices{Player(blueprintOf<MeshFM>, {{MeshFM::Count, 11}}),
                                 Player(blueprintOf<MeshScan>), Player(blueprintOf<MeshFilter>)};
};

}  // namespace

BOOST_AUTO_TEST_CASE(listeners_depend_on_neither_block_size_nor_instruction_set) {
    const auto expected = Pond().play(9600, 64);
    forEachIsa([&] {
        for (const int blockSize : {1, 75, 960}) {
            const auto sounds = Pond().play(9600, blockSize);
            for (std::size_t i = 0; i < sounds.size(); ++i) {
                BOOST_TEST(peak(sounds[i]) > 0.05);
                BOOST_TEST(largestDifference(sounds[i], expected[i]) < 1e-5);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(no_voice_sticks_when_the_basin_loses_its_runner) {
    Pond pond;
    for (const Samples& sound : pond.play(4800, 64)) BOOST_TEST(peak(sound) > 0.05);
    pond.play(48000, 64, false);
    for (const Samples& sound : pond.play(4800, 64, false)) BOOST_TEST(peak(sound) < 1e-6);
}
