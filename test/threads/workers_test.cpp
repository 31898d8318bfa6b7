// The slow work that runs off the audio thread: plans, the cache and the passage search.
#include <boost/test/unit_test.hpp>

#include "passages/tunes.hpp"
#include "together.hpp"
#include "wellenwerk/passages/search.hpp"
#include "wellenwerk/support/cache.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

BOOST_AUTO_TEST_CASE(threads_plan_and_transform_at_once) {
    std::array<float, 4> sums{};
    together(4, [&](int i) {
        dsp::InterleavedFft::plan(8 << i % 2);
        const dsp::RealFft fft = dsp::RealFft::plan(24 << i % 2);
        const dsp::FftArray<float> ones(fft.size());
        const dsp::FftArray<dsp::Complex> bins(fft.bins());
        std::fill_n(ones.data(), fft.size(), 1.0f);
        fft.forward(ones.data(), bins.data());
        sums[i] = bins.data()[0].real();
    });
    BOOST_TEST((sums == std::array<float, 4>{24, 48, 24, 48}));
}

BOOST_AUTO_TEST_CASE(a_cache_that_threads_share_gives_whole_entries_or_none) {
    namespace fs = std::filesystem;
    const fs::path home =
        fs::temp_directory_path() / ("wellenwerk-" + std::to_string(std::random_device()()));
    setenv("XDG_CACHE_HOME", home.c_str(), 1);
    const Cache cache("topic", 3500);
    std::atomic<int> hits{0}, wrong{0};
    together(3, [&](int) {
        for (int i = 0; i < 20; ++i) {
            const std::string key(1, static_cast<char>('a' + i % 5)), bytes(1000, key[0]);
            cache.keep(key, bytes);
            if (const auto found = cache.find(key)) ++(*found == bytes ? hits : wrong);
        }
    });
    fs::remove_all(home);
    BOOST_TEST(hits > 0);
    BOOST_TEST(wrong == 0);
}

BOOST_AUTO_TEST_CASE(a_search_on_several_threads_finds_the_repeat_and_can_be_cancelled) {
    const Samples sound = perform(compose(1, 7, 13, compose(1, 0, 6)), 14);
    std::array<passages::Features, 2> features;
    together(2, [&](int i) { features[i] = featuresOf(sound); });
    const std::vector<passages::Mark> marks{{0.5, 4}, {1, 4.5}, {1.5, 5}};
    passages::SearchOptions options;
    options.threads = 3;
    options.isSource = true;
    double progress = 0;  // plain, since the search promises one call at a time
    const auto matches = passages::search(features[0], marks, features[1], options, [&](double part) {
        progress = part;
        return true;
    });
    BOOST_TEST(progress == 1);
    for (std::size_t i = 0; i < marks.size(); ++i) {
        BOOST_TEST_REQUIRE(matches[i].size() == 1U);
        BOOST_TEST(std::abs(matches[i][0].start - marks[i].start - 7) < 0.1);
    }
    for (const auto& some :
         passages::search(features[0], marks, features[1], options, [](double) { return false; }))
        BOOST_TEST(some.empty());
}
