// The class is the one in docs/architecture.md.
#include <boost/test/unit_test.hpp>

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
