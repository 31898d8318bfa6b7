#include "studio.hpp"
#include "wellenwerk/wavesets/filling.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

BOOST_AUTO_TEST_CASE(a_loaded_store_stays_whole_when_the_hosts_time_wraps) {
    wavesets::SegmentedSound take;
    take.sampleRate = 48000;
    take.samples = sine(4800, 480);
    const Setup setup = wavesets::grownFor(take, Setup{48000, {10000, 100, 1}});
    Samples words(wavesets::WavesetData::size(setup));
    wavesets::fill(take, setup, words.data());
    Player reader(blueprintOf<GetFeature>);
    reader.attach(GetFeature::WsData, words)
        .set(GetFeature::Which, static_cast<float>(wavesets::Feature::Pitch));
    reader.time = 0U - 100;
    BOOST_TEST(largestDifference(reader.render(256)[0], Samples(256, 480)) < 0.01);
}
