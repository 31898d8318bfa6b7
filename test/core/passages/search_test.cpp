#include "wellenwerk/passages/search.hpp"

#include <boost/test/unit_test.hpp>

#include "tunes.hpp"
#include "wellenwerk/passages/feature_cache.hpp"

using namespace wellenwerk;
using namespace wellenwerk::passages;
using namespace wellenwerk::test;

namespace {

/// The music from 1 to 13 s returns at 25 s, and a rest follows from 37 to 42 s.
const Tune kPiece = compose(3, 42, 50, compose(1, 25, 37, compose(2, 13, 25, compose(1, 1, 13))));
constexpr double kLength = 51;

const Features& original() {
    static const Features features = featuresOf(perform(kPiece, kLength));
    return features;
}
Features played(const Playing& how) { return featuresOf(perform(kPiece, kLength, how), how.rate); }

/// The matches of `mark` lie at each of `offsets` from it in the piece, and nowhere else.
void expect(const Features& target, const Playing& how, Mark mark, const std::vector<double>& offsets,
            double tolerance, const SearchOptions& options = {}) {
    BOOST_TEST_CONTEXT("mark at " << mark.start << ", stretch " << how.stretch << ", rate " << how.rate) {
        const std::vector<Match> matches = search(original(), {mark}, target, options)[0];
        BOOST_TEST(matches.size() == offsets.size());
        for (std::size_t i = 0; i < std::min(matches.size(), offsets.size()); ++i) {
            for (const double time : {mark.start, (mark.start + mark.end) / 2, mark.end}) {
                BOOST_TEST(std::abs(matches[i].toTarget(time) - how.when(time + offsets[i])) < tolerance);
                BOOST_TEST(std::abs(matches[i].toSource(matches[i].toTarget(time)) - time) < 1e-6);
            }
            BOOST_TEST(matches[i].start == matches[i].toTarget(mark.start));
            BOOST_TEST(matches[i].end == matches[i].toTarget(mark.end));
        }
    }
}

std::size_t total(const std::vector<std::vector<Match>>& matches) {
    std::size_t count = 0;
    for (const auto& some : matches) count += some.size();
    return count;
}

std::vector<Mark> manyMarks() {
    std::vector<Mark> marks;
    marks.reserve(24);
    for (int i = 0; i < 24; ++i) marks.push_back({1.07 + 1.2 * i, 1.07 + 1.2 * i + (i % 2 ? 7 : 1.5)});
    return marks;
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_occurrence_is_found_at_any_tempo_tuning_rate_and_level) {
    const Playing playings[] = {{8000, 0.5, 0, 20},
                                {22050, 2, 0, -35},
                                {48000, 0.8, 0.15, 10},
                                {44100, 1.2, 0.2, 0, 0, false, 0.001, 0.00002f}};
    for (const Playing& how : playings) {
        const Features target = played(how);
        BOOST_TEST(std::abs(target.tuning - how.cents) < 3);
        expect(target, how, {3.07, 10.52}, {0, 24}, 0.1);
        expect(target, how, {6.31, 7.6}, {0, 24}, 0.1);
        expect(target, how, {17.2, 18.4}, {0}, 0.1);
    }
}

BOOST_AUTO_TEST_CASE(another_instrument_with_vibrato_and_clicks_is_found) {
    const Playing how{11025, 1.15, 0.1, 0, 40, true};
    Samples sound = perform(kPiece, kLength, how);
    for (std::size_t i = 0; i < sound.size(); i += 4001) sound[i] = i % 5 ? 4 : kNaN;
    const Features target = featuresOf(sound);
    expect(target, how, {3.07, 10.52}, {0, 24}, 0.15);
    expect(target, how, {17.2, 18.4}, {0}, 0.15);
}

BOOST_AUTO_TEST_CASE(unrelated_music_noise_and_silence_yield_nothing) {
    for (const Samples& sound :
         {perform(compose(9, 0, 90), 90), noise(200000, 1), Samples(200000), Samples()}) {
        BOOST_TEST(total(search(original(), manyMarks(), featuresOf(sound))) == 0U);
    }
}

BOOST_AUTO_TEST_CASE(a_mostly_silent_mark_is_placed_and_a_silent_one_is_told) {
    const Playing how{11025, 1.1};
    expect(played(how), how, {38, 42.8}, {0}, 0.4);
    for (const Mark mark : {Mark{38.5, 41.5}, Mark{60, 70}, Mark{9, 3}, Mark{kNaN, kNaN}}) {
        BOOST_TEST(isSilent(original(), mark));
        BOOST_TEST(total(search(original(), {mark}, original())) == 0U);
    }
}

BOOST_AUTO_TEST_CASE(the_source_gives_its_repeats_on_every_instruction_set) {
    SearchOptions options;
    options.isSource = true;
    for (const simd::Isa isa : {simd::Isa::Base, simd::detect()}) {
        simd::active = isa;
        expect(original(), {}, {3, 10}, {24}, 0.03, options);
        expect(original(), {}, {1, 2.5}, {24}, 0.03, options);
        expect(original(), {}, {15, 22}, {}, 0.03, options);
    }
}

BOOST_AUTO_TEST_CASE(transpositions_are_found_only_when_asked_for) {
    const Playing how{11025, 0.9, 0, -300};
    const Features target = played(how);
    expect(target, how, {15, 22}, {}, 0.1);
    SearchOptions options;
    options.transpositions = 4;
    expect(target, how, {15, 22}, {0}, 0.1, options);
    BOOST_TEST(search(original(), {{15, 22}}, target, options)[0].at(0).transposition == -3);
}

BOOST_AUTO_TEST_CASE(tunings_on_either_side_of_a_quarter_tone_match) {
    const auto matches = search(played({11025, 1, 0, 42}), {{15, 22}}, played({11025, 1, 0, 58}))[0];
    BOOST_TEST_REQUIRE(matches.size() == 1U);
    BOOST_TEST(matches[0].transposition == 0);
}

BOOST_AUTO_TEST_CASE(no_match_exceeds_the_limits_of_tempo_and_warp) {
    const Playing how{11025, 1.6, 0.7};
    const Features target = played(how);
    SearchOptions options;
    options.maxWarp = 2;
    const auto all = search(original(), manyMarks(), target, options);
    BOOST_TEST(total(all) >= 24U);
    double steepest = 0;
    for (const auto& matches : all) {
        for (const Match& match : matches) {
            for (std::size_t i = 1; i < match.timeMap.size(); ++i) {
                const Match::Point a = match.timeMap[i - 1], b = match.timeMap[i];
                steepest =
                    std::max(steepest, std::abs(std::log2((b.target - a.target) / (b.source - a.source))));
            }
        }
    }
    BOOST_TEST(steepest <= 1 + 1e-6);
    options.maxTempo = 1.2;
    expect(target, how, {15, 22}, {}, 0.1, options);
}

BOOST_AUTO_TEST_CASE(a_clip_holds_a_shorter_mark_but_no_longer_one) {
    const Features clip = featuresOf(slice(perform(kPiece, kLength), 15 * 11025UL, 20 * 11025UL));
    expect(clip, {}, {15.5, 19.5}, {-15}, 0.03);
    expect(clip, {}, {13, 25}, {}, 0.03);
}

BOOST_AUTO_TEST_CASE(a_drum_loop_is_found_in_every_bar_without_overlaps) {
    Samples loop = noise(16 * 11025, 2);
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const double time = static_cast<double>(i) / 11025, since = std::fmod(time, 0.5);
        const double drums[] = {std::sin(kTwoPi * 60 * since), loop[i] + std::sin(kTwoPi * 190 * since),
                                std::sin(kTwoPi * 110 * since), loop[i] / 2};
        loop[i] = static_cast<float>(0.4 * drums[static_cast<int>(2 * time) % 4] * std::exp(-14 * since));
    }
    const Features drums = featuresOf(loop);
    const auto matches = search(drums, {{6, 8}}, drums)[0];
    BOOST_TEST(matches.size() == 8U);
    for (std::size_t bar = 0; bar < matches.size(); ++bar)
        BOOST_TEST(std::abs(matches[bar].start - 2.0 * static_cast<double>(bar)) < 0.06);
    BOOST_TEST(total(search(original(), manyMarks(), drums)) == 0U);
}

BOOST_AUTO_TEST_CASE(progress_reaches_one_and_can_cancel) {
    std::vector<double> shares;
    const std::vector<Mark> marks{{3, 5}, {15, 17}, {20, 22}};
    search(original(), marks, original(), {}, [&](double share) {
        shares.push_back(share);
        return true;
    });
    BOOST_TEST((std::is_sorted(shares.begin(), shares.end()) && shares.at(shares.size() - 1) == 1));
    BOOST_TEST(total(search(original(), marks, original(), {}, [](double) { return false; })) == 0U);
}

BOOST_AUTO_TEST_CASE(features_are_the_same_in_pieces_and_from_the_cache) {
    const Samples sound = perform(kPiece, 5, {44100});
    FeatureExtractor extractor(44100);
    for (std::size_t i = 0; i < sound.size(); i += 37)
        extractor.push(&sound[i], std::min<std::size_t>(37, sound.size() - i));
    const auto home =
        std::filesystem::temp_directory_path() / ("wellenwerk-" + std::to_string(std::random_device()()));
    setenv("XDG_CACHE_HOME", home.c_str(), 1);
    BOOST_TEST(FeatureCache().keep("one", extractor.finish()));
    BOOST_TEST(!FeatureCache().find("two"));
    const Features kept = FeatureCache().find("one").value_or(Features{}), whole = featuresOf(sound, 44100);
    std::filesystem::remove_all(home);
    BOOST_TEST_REQUIRE(kept.size() == whole.size());
    BOOST_TEST((kept.duration == 5 && kept.frameRate == whole.frameRate && kept.tuning == whole.tuning));
    BOOST_TEST(std::memcmp(kept.frames.data(), whole.frames.data(),
                           whole.frames.size() * sizeof(Features::Frame)) == 0);
}
