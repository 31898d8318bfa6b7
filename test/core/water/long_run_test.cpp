#include <boost/test/unit_test.hpp>
#include <list>

#include "signals.hpp"
#include "wellenwerk/water/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;

BOOST_AUTO_TEST_CASE(a_stopped_basin_stays_still_when_the_hosts_time_comes_round_again) {
    Samples words(Basin::wordsFor(32, 32));
    Basin::format(words.data(), 32, 32);
    Player runner(blueprintOf<WaterMeshRun>);
    runner.attach(WaterMeshRun::Store, words).feed(WaterMeshRun::Trig, {1, 0});
    std::list<Player> listeners;
    listeners.emplace_back(blueprintOf<MeshProbe>).attach(MeshProbe::Store, words);
    listeners.emplace_back(blueprintOf<MeshScan>).attach(MeshScan::Store, words);
    listeners.emplace_back(blueprintOf<MeshFilter>)
        .attach(MeshFilter::Store, words)
        .feed(MeshFilter::In, noise(96000, 1));
    for (int block = 0; block < 150; ++block) {
        runner.render(64);
        for (Player& listener : listeners) listener.render(64);
    }
    for (Player& listener : listeners) {
        BOOST_TEST_INFO_SCOPE(listener.blueprint().name);
        const float held = listener.render(48000)[0].back();
        listener.time = runner.time - 12800;  // 24.9 hours later
        BOOST_TEST(largestDifference(listener.render(25600)[0], Samples(25600, held)) < 1e-6);
    }
}
