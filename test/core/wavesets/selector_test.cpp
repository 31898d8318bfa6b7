#include <set>

#include "studio.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using Selector = wavesets::WavesetSelector;

namespace {

constexpr std::array kTargets{Selector::Dur,  Selector::Rms,      Selector::Peaks,
                              Selector::Peak, Selector::Centroid, Selector::Pitch};

/// Noise whose level and colour wander.
Samples weather(int frames, unsigned seed) {
    const Samples white = noise(frames, seed);
    double state = 0;
    return generate(frames, [&](int i) {
        state += (0.6 + 0.35 * std::sin(i * 0.0013)) * (white[i] - state);
        return state * std::exp(2 * std::sin(i * 0.00031) - 2);
    });
}

wavesets::Store view(Studio& studio) {
    return {studio.words.data(), static_cast<std::int64_t>(studio.words.size())};
}

struct Question {
    std::array<float, 6> targets{-1, -1, -1, -1, -1, -1};
    std::array<float, 6> weights{1, 1, 1, 1, 1, 1};
    int groupSize = 1;
    int lookBack = -1;

    void putTo(Player& selector) const {
        for (int id = 0; id < 6; ++id)
            selector.set(kTargets[id], targets[id]).set(Selector::DurWeight + id, weights[id]);
        selector.set(Selector::GroupSize, static_cast<float>(groupSize))
            .set(Selector::LookBackLimit, static_cast<float>(lookBack));
    }

    /// By the definition, for each living waveset from the oldest on.
    std::vector<double> scores(const wavesets::Store& store) const {
        const auto count = static_cast<int>(store.header.next - store.header.first);
        const int size = std::min(groupSize, count);
        std::vector<double> all(count, kInfinity);
        for (int i = lookBack > 0 ? std::max(0, count - lookBack) : 0; i < count; ++i) {
            const auto group = wavesets::Measures::of(
                store, store.header.first + std::clamp(i - groupSize / 2, 0, count - size), size);
            all[i] = 0;
            for (int id = 0; id < 6; ++id) {
                if (targets[id] < 0) continue;
                const double one = id == 2 ? 1 : 0;
                const double ratio =
                    (one + group.value(static_cast<wavesets::Feature>(id), 48000)) / (one + targets[id]);
                all[i] +=
                    weights[id] * std::pow(id == 1 || id == 3 ? decibels(ratio) / 6 : std::log2(ratio), 2);
            }
        }
        return all;
    }

    /// The answer is the best to within a float's rounding, and no newer one is its equal.
    void check(Studio& studio, float answer) const {
        const std::vector<double> all = scores(view(studio));
        const auto place = static_cast<std::size_t>(answer - studio.first());
        BOOST_REQUIRE(answer >= studio.first() && answer <= studio.last());
        BOOST_REQUIRE_LE(std::sqrt(all[place]), std::sqrt(*std::min_element(all.begin(), all.end())) + 2e-5);
        BOOST_REQUIRE_EQUAL(
            std::count(all.begin() + static_cast<std::ptrdiff_t>(place), all.end(), all[place]), 1);
    }
};

Question anyQuestion(int subset, int groupSize, std::mt19937& random) {
    constexpr std::array kUsual{2e-4f, 0.1f, 2.0f, 0.2f, 6000.0f, 6000.0f};
    const auto factor = [&] { return std::exp2(static_cast<float>(random() % 4001) / 1000 - 2); };
    Question question;
    question.groupSize = groupSize;
    for (int id = 0; id < 6; ++id) {
        if (subset >> id & 1)
            question.targets[id] =
                kUsual[id] * factor() * static_cast<float>(id == 0 || id == 2 ? groupSize : 1);
        question.weights[id] = factor();
    }
    if (random() % 3 == 0) question.lookBack = 1 << random() % 13;
    return question;
}

/// The answer once the analysis rests.
float settle(Studio& studio, Studio::Part& selector, int blocks = 1) {
    studio.analysis.isRunning = false;
    studio.run(64 * blocks);
    studio.analysis.isRunning = true;
    return selector.heard[0].back();
}

void checkAlwaysLiving(const Studio& studio, const Studio::Part& selector) {
    int dead = 0;
    for (std::size_t i = 0; i < selector.heard[0].size(); ++i) {
        dead += selector.heard[0][i] < studio.analysis.heard[0][i] ||
                selector.heard[0][i] > studio.analysis.heard[1][i];
    }
    BOOST_CHECK_EQUAL(dead, 0);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(selector)

BOOST_AUTO_TEST_CASE(it_matches_a_scan_for_every_subset_of_targets_while_the_store_turns_over) {
    forEachIsa([] {
        for (const auto& [entries, groupSize] :
             {std::pair{4500, 1}, {1024, 1}, {300, 1}, {1500, 2}, {700, 7}, {200, 64}}) {
            Studio studio(makeStore(100000, entries));
            studio.analysis.set(Analysis::MinWSLen, 0).feed(Analysis::In, weather(90000, 1));
            auto& selector = studio.add<Selector>();
            std::mt19937 random(entries);
            for (int subset = 1; subset < 64; ++subset) {
                const Question question = anyQuestion(subset, groupSize, random);
                question.putTo(selector);
                studio.run(20 * subset + 700);
                question.check(studio, settle(studio, selector));
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(equal_wavesets_give_the_newest_and_nearly_equal_ones_the_best) {
    for (const int groupSize : {1, 3}) {
        Studio studio(makeStore(400000, 8000));
        std::vector<Samples> parts(6000, cycle(32));
        parts.resize(7000, cycle(50));
        studio.fill(join(parts));
        auto& selector = studio.add<Selector>();
        selector.set(Selector::Peak, 2)
            .set(Selector::Rms, 0.1f)
            .set(Selector::GroupSize, static_cast<float>(groupSize));
        selector.set(Selector::RmsWeight, 0).set(Selector::PeakWeight, 0).set(Selector::Peaks, 9);
        BOOST_CHECK_EQUAL(settle(studio, selector), studio.last());
        selector.set(Selector::Peaks, -1).set(Selector::PeakWeight, 1).set(Selector::Peak, 0.5f);
        const int lastShort = 5998;  // their samples miss the crest by more; the first period has no crossing
        const int newestCentre = lastShort - groupSize / 2;
        BOOST_CHECK_EQUAL(settle(studio, selector), newestCentre);
    }
    Studio studio(makeStore(400000, 8000));
    studio.fill(sine(250000, 1234.567));
    auto& selector = studio.add<Selector>();
    std::mt19937 random(1);
    for (int subset = 1; subset < 64; subset += 3) {
        const Question question = anyQuestion(subset, 1, random);
        question.putTo(selector);
        const float answer = settle(studio, selector);
        const std::vector<double> all = question.scores(view(studio));
        BOOST_CHECK_CLOSE(all.at(static_cast<std::size_t>(answer)), *std::min_element(all.begin(), all.end()),
                          1e-3);
    }
}

BOOST_AUTO_TEST_CASE(the_answer_lives_at_every_sample_also_across_the_wrap) {
    for (const int entries : {1, 9, 1100}) {
        for (const int blockSize : {7, 64, 256}) {
            Studio studio(makeStore(20000, entries));
            wavesets::Store store = view(studio);
            store.header.first = store.header.next = (std::uint64_t{1} << 32) - 1500;
            store.commit();
            studio.analysis.set(Analysis::MinWSLen, 0).feed(Analysis::In, generate(40000, [](int i) {
                                                                return (0.1 + i / 5e4) * std::sin(i * 0.7);
                                                            }));
            auto& newest = studio.add<Selector>();
            auto& oldest = studio.add<Selector>();
            auto& recent = studio.add<Selector>();
            const Question quietest{{-1, 0.01f, -1, -1, -1, -1}};
            quietest.putTo(oldest);
            recent.set(Selector::Peak, 0)
                .set(Selector::GroupSize, 4)
                .set(Selector::LookBackLimit, 3)
                .set(Selector::NumBest, 5);
            studio.run(30000, blockSize);
            BOOST_CHECK(newest.heard[0] == studio.analysis.heard[1]);
            BOOST_CHECK_EQUAL(newest.heard[0][0], -1);
            BOOST_CHECK_LT(largestDifference(recent.heard[0], newest.heard[0]), 3);
            checkAlwaysLiving(studio, oldest);
            checkAlwaysLiving(studio, recent);
            BOOST_CHECK_LT(studio.first(), 3000);
            quietest.check(studio, settle(studio, oldest));
        }
    }
}

BOOST_AUTO_TEST_CASE(a_long_search_holds_its_answer_and_ends_although_the_target_moves) {
    for (const int groupSize : {1, 5}) {
        Studio studio(makeStore(400000, 30000));
        studio.analysis.set(Analysis::MinWSLen, 0);
        studio.fill(weather(250000, 2));
        auto& selector = studio.add<Selector>();
        const auto ask = [&](float index, float detune) {
            selector.set(Selector::GroupSize, static_cast<float>(groupSize));
            for (const int id : {1, 4}) {
                selector.set(kTargets[id],
                             detune * studio.feature(static_cast<wavesets::Feature>(id), index, groupSize));
            }
        };
        const float early = studio.first() + 100;
        ask(early, 1);
        BOOST_REQUIRE_EQUAL(settle(studio, selector, 4), early);
        selector.heard.clear();
        for (int frame = 0; frame < 400; ++frame) {  // blocks of one frame have a small budget
            ask(early + 50, frame % 2 ? 1 : 1.000001f);
            studio.run(1, 1);
        }
        const Samples& heard = selector.heard[0];
        BOOST_CHECK_EQUAL(heard.front(), early);
        BOOST_CHECK_EQUAL(heard.back(), early + 50);
        BOOST_CHECK_EQUAL(std::set<float>(heard.begin(), heard.end()).size(), 2);
    }
}

BOOST_AUTO_TEST_CASE(a_walk_finds_the_best_few_on_any_budget_while_runs_are_merged_under_it) {
    // The store is large enough for runs whose descents take turns.
    Studio studio(makeStore(600000, 60000));
    studio.analysis.set(Analysis::MinWSLen, 0).feed(Analysis::In, weather(1500000, 6));
    studio.run(400000);
    std::mt19937 random(7);
    forEachIsa([&] {
        for (const int budget : {1, 2, 7, 100000, 1, 3}) {
            Question question = anyQuestion(static_cast<int>(random() % 64) | 2, 1, random);
            question.lookBack = -1;
            const wavesets::Store before = view(studio);
            const std::vector<double> all = question.scores(before);
            wavesets::Search search;
            for (int id = 0; id < 6; ++id) {
                const auto feature = static_cast<wavesets::Feature>(id);
                if (question.targets[id] < 0) continue;
                search.query.targets[search.query.count++] = {
                    feature, wavesets::scaled(feature, question.targets[id]), question.weights[id]};
            }
            search.ranking.reset(5);
            const int skipped = 12000;  // these may die meanwhile
            const std::uint64_t from = before.header.first + skipped;
            search.from = from;
            search.end = before.header.next;
            wavesets::IndexWalk walk;
            while (!search.isDone()) {
                BOOST_REQUIRE_LE(view(studio).header.first, from);
                walk.advance(view(studio), search, budget);
                studio.run(64);
            }
            std::vector<double> sorted(all.begin() + skipped, all.end());
            std::partial_sort(sorted.begin(), sorted.begin() + 5, sorted.end());
            BOOST_REQUIRE_EQUAL(search.ranking.count(), 5);
            int rank = 0;
            for (const wavesets::Match& match : search.ranking) {
                BOOST_REQUIRE_GE(match.start, from);
                BOOST_CHECK_SMALL(
                    std::sqrt(all.at(match.start - before.header.first)) - std::sqrt(sorted[rank++]), 2e-5);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(the_random_pick_is_even_among_the_best) {
    Studio studio;
    studio.analysis.set(Analysis::MinWSLen, 0);
    studio.fill(weather(20000, 3));
    auto& selector = studio.add<Selector>();
    const Question question{{3e-4f, 0.1f, -1, -1, -1, -1}};
    question.putTo(selector);
    selector.set(Selector::NumBest, 5);
    studio.run(64 * 1000);
    const std::vector<double> all = question.scores(view(studio));
    const Samples& heard = selector.heard[0];
    const std::set<float> picked(heard.begin(), heard.end());
    BOOST_CHECK_EQUAL(picked.size(), 5);
    for (const float index : picked) {
        const double score = all.at(static_cast<std::size_t>(index - studio.first()));
        BOOST_CHECK_LT(std::count_if(all.begin(), all.end(), [&](double other) { return other < score; }), 5);
        BOOST_CHECK_LT(std::abs(std::count(heard.begin(), heard.end(), index) / 64 - 200), 50);
    }
}

BOOST_AUTO_TEST_CASE(scribbling_behind_the_header_leaves_the_answers_living) {
    Studio studio(makeStore(20000, 2000));
    studio.analysis.set(Analysis::MinWSLen, 0).feed(Analysis::In, weather(64000, 4));
    auto& single = studio.add<Selector>();
    auto& groups = studio.add<Selector>();
    const wavesets::Store store = view(studio);
    std::mt19937 random(5);
    for (int round = 0; round < 100; ++round) {
        anyQuestion(63, 1, random).putTo(single);
        anyQuestion(63, 3, random).putTo(groups);
        for (float* word = store.column(wavesets::Column::Energy); word < store.ring(0);
             word += 1 + random() % 60) {
            const auto bits = static_cast<std::uint32_t>(random());
            std::memcpy(word, &bits, sizeof bits);
        }
        studio.run(640);
    }
    checkAlwaysLiving(studio, single);
    checkAlwaysLiving(studio, groups);
}

BOOST_AUTO_TEST_CASE(a_plain_buffer_keeps_most_of_itself_for_audio) {
    for (int words = 10000; words < 400000000; words += words / 20) {
        const auto geometry = wavesets::Geometry::filling(words, 1);
        BOOST_CHECK(geometry.fits(words) && geometry.entries == words / 100 &&
                    geometry.frames > words * 0.55);
    }
}

BOOST_AUTO_TEST_SUITE_END()
