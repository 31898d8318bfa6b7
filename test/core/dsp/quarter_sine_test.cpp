#include "wellenwerk/dsp/quarter_sine.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

using namespace wellenwerk;

BOOST_AUTO_TEST_CASE(the_series_is_the_sine) {
    double worst = 0;
    for (int i = -1000; i <= 1000; ++i) {
        worst = std::max(worst, std::abs(dsp::quarterSine(i / 1000.0) - std::sin(kPi * i / 2000)));
    }
    BOOST_TEST(worst < 1e-15);
}
