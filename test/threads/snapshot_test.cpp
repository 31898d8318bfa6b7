// A job copies wavesets while the audio thread records over them.
#include <boost/test/unit_test.hpp>

#include "player.hpp"
#include "together.hpp"
#include "wellenwerk/wavesets/take.hpp"
#include "wellenwerk/wavesets/waveset_analysis.hpp"
#include "wellenwerk/wavesets/waveset_data.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::wavesets;

namespace {

constexpr int kPeriod = 32, kLevels = 997;

/// A square wave whose level counts its cycles, so that each waveset tells where it belongs.
Samples countingWave() {
    Samples wave(std::size_t{kPeriod} * kLevels);
    for (int i = 0; i < kPeriod * kLevels; ++i) {
        const int level = 1 + i / kPeriod;
        wave[i] = static_cast<float>(i % kPeriod < kPeriod / 2 ? level : -level);
    }
    return wave;
}

bool isWhole(const SegmentedSound& sound, const Samples& wave) {
    const auto frames = static_cast<int>(sound.cuts.size()) * kPeriod;
    if (sound.frames() != frames + 2 * SegmentedSound::kEdge) return false;
    const float* samples = &sound.samples[SegmentedSound::kEdge];
    const int first = (static_cast<int>(samples[0]) - 1) * kPeriod;
    for (int i = 0; i < frames; ++i) {
        if (first < 0 || samples[i] != wave[(first + i) % wave.size()]) return false;
    }
    return true;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_snapshot_is_whole_while_the_store_is_recorded_over) {
    const Setup sizes{48000, {200000, 5000, 1}};
    Samples words(WavesetData::size(sizes));
    WavesetData::format(sizes, words.data());
    const Samples wave = countingWave();
    Player recorder(blueprintOf<WavesetAnalysis>);
    recorder.attach(WavesetAnalysis::WsData, words).loop(WavesetAnalysis::In, wave).render(4096);

    // Relaxed, so that they order nothing.
    std::atomic<int> blocks{0}, copies{0};
    const auto isOver = [&] {
        return blocks.load(std::memory_order_relaxed) > 8000 && copies.load(std::memory_order_relaxed) > 30;
    };
    int broken = 0;
    together(2, [&](int thread) {
        for (int turn = 0; !isOver(); ++turn) {
            if (thread == 0) {
                recorder.render(64);
                blocks.fetch_add(1, std::memory_order_relaxed);
                continue;
            }
            try {
                const Excerpt excerpt = turn % 2 == 0 ? Excerpt{} : Excerpt{-1, 50};
                const SegmentedSound sound =
                    snapshot(words.data(), static_cast<std::int64_t>(words.size()), excerpt);
                if (sound.cuts.empty() || !isWhole(sound, wave)) ++broken;
                copies.fetch_add(1, std::memory_order_relaxed);
            } catch (const std::runtime_error& error) {
                // This recorder runs far ahead of real time.
                if (std::string(error.what()).find("changes faster") == std::string::npos) ++broken;
            }
        }
    });
    BOOST_TEST(broken == 0);
    BOOST_TEST(recorder.messages.empty());
}
