#include "wellenwerk/turntable/overview.hpp"

#include <boost/test/unit_test.hpp>
#include <limits>
#include <vector>

using namespace wellenwerk;
using namespace wellenwerk::turntable::overview;

namespace {

constexpr double kRate = 48000;

std::vector<float> sine(double hz) {
    std::vector<float> samples(24100);
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] = static_cast<float>(0.5 * std::sin(kTwoPi * hz * static_cast<double>(i) / kRate));
    return samples;
}

std::vector<Slice> slicesOf(std::vector<float> samples, int first, int count) {
    std::vector<Slice> slices(static_cast<std::size_t>(count));
    summarise(Storage::interleaved(samples.data(), static_cast<std::int64_t>(samples.size()), 1, kRate),
              first, {slices.data(), count});
    return slices;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(overview_of_a_record)

BOOST_AUTO_TEST_CASE(a_sine_has_its_power_in_its_band) {
    const auto of = [](double hz) { return merged({slicesOf(sine(hz), 10, 80).data(), 80}); };
    BOOST_TEST(of(50).bass == 0.125F, boost::test_tools::tolerance(0.03F));
    BOOST_TEST(of(800).middle == 0.125F, boost::test_tools::tolerance(0.03F));
    BOOST_TEST(of(10000).treble == 0.125F, boost::test_tools::tolerance(0.03F));
    BOOST_TEST(of(50).minimum == -0.5F);
    BOOST_TEST(of(50).maximum == 0.5F);
    BOOST_TEST(brightness(of(50)) < 0.05F);
    BOOST_TEST(brightness(of(10000)) > 0.95F);
}

BOOST_AUTO_TEST_CASE(a_piece_agrees_with_the_whole) {
    BOOST_TEST(slicesOf(sine(70), 37, 1)[0].bass == slicesOf(sine(70), 0, 50)[37].bass,
               boost::test_tools::tolerance(1e-3F));
}

BOOST_AUTO_TEST_CASE(bad_samples_and_the_outside_are_silent) {
    std::vector<float> samples(300, std::numeric_limits<float>::quiet_NaN());
    samples[299] = 1;
    const auto slices = slicesOf(samples, -1, 4);
    for (const std::size_t i : {0U, 1U, 3U}) BOOST_TEST(slices[i].maximum + slices[i].treble < 1e-12F);
    BOOST_TEST(slices[2].maximum == 1);
}

BOOST_AUTO_TEST_SUITE_END()
