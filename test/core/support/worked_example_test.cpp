// The classes are those in docs/architecture.md.
#include <boost/test/unit_test.hpp>

#include "measure_level.hpp"
#include "signals.hpp"
#include "tremolo.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using turntable::Tremolo;

BOOST_AUTO_TEST_CASE(the_tremolo_swings_as_far_and_as_often_as_asked) {
    Player player(blueprintOf<Tremolo>);
    player.set(Tremolo::In, 1).set(Tremolo::Freq, 4).set(Tremolo::Depth, 0.5f);
    const Samples heard = player.render(48000)[0];
    for (int swing = 0; swing < 4; ++swing) {
        BOOST_TEST(std::abs(heard[12000 * swing] - 1) < 1e-6);
        BOOST_TEST(std::abs(heard[12000 * swing + 3000] - 0.75) < 1e-6);
        BOOST_TEST(std::abs(heard[12000 * swing + 6000] - 0.5) < 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(the_job_measures_a_sine_and_the_time_that_it_is_loud) {
    using turntable::MeasureLevel;
    std::vector<float> sine(48000);
    for (int i = 0; i < 48000; ++i) sine[i] = static_cast<float>(0.5 * std::sin(kTwoPi * i / 4800));
    JobCall call;
    call.inputs = {{sine, 1, 48000}, 0.25};
    jobTypeOf<MeasureLevel>.run(call);
    BOOST_TEST(call.results[MeasureLevel::Peak].number() == 0.5);
    BOOST_TEST(std::abs(call.results[MeasureLevel::LoudTime].number() - 2.0 / 3) < 1e-3);

    call.inputs[MeasureLevel::Threshold] = 2;
    BOOST_CHECK_THROW(jobTypeOf<MeasureLevel>.run(call), std::runtime_error);
}
