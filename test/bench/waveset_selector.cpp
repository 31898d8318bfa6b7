// The selector beside a scalar scan, on a full store of wandering noise that the analysis keeps turning over.
// An item is one answer to a new dur, rms and peaks. Only the searches are timed.
#include <benchmark/benchmark.h>

#include <ctime>
#include <map>

#include "signals.hpp"
#include "wellenwerk/wavesets/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::wavesets;

namespace {

using Point = std::array<float, 3>;

class Bench {
public:
    explicit Bench(int count) : points_(count) {
        const Setup setup{48000, {static_cast<float>(count) * 16, static_cast<float>(count), 1}};
        words_.resize(WavesetData::size(setup));
        WavesetData::format(setup, words_.data());
        analysis_.attach(WavesetAnalysis::WsData, words_).set(WavesetAnalysis::MinWSLen, 0);
        while (next_ < points_.size() * 5 / 4) analyse();
    }

    static Bench& of(const benchmark::State& state) {
        static std::map<int, Bench> made;
        const auto count = static_cast<int>(state.range(0));
        return made.try_emplace(count, count).first->second;
    }

    /// One more block of sound.
    void analyse() {
        analysis_.feed(WavesetAnalysis::In, generate(64, [&](int) {
                           const auto time = static_cast<double>(frame_++);
                           smooth_ += (0.5 + 0.45 * std::sin(time * 0.0013)) * (uniform() - smooth_);
                           return smooth_ * std::exp(2 * std::sin(time * 0.00031) - 2);
                       }));
        analysis_.render(64);
        const Store store(words_.data(), static_cast<std::int64_t>(words_.size()));
        for (first_ = store.header.first; next_ < store.header.next; ++next_) {
            const Measures measures = Measures::of(store, next_, 1);
            Point point;
            for (int id = 0; id < 3; ++id)
                point[id] = static_cast<float>(measures.value(static_cast<Feature>(id), 48000));
            points_[next_ % points_.size()] = logarithms(point);
        }
    }

    /// Within the sound's range and beyond it.
    Point target() {
        return {2e-4f * std::exp2(3 * uniform()), 0.05f * std::exp2(4 * uniform()),
                3 * std::exp2(2 * uniform())};
    }

    /// The least score.
    float scan(const Point& target) const {
        const Point wanted = logarithms(target);
        float least = kInfinity;
        std::size_t best = 0;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const float score = distance(points_[i], wanted);
            if (score <= least) {
                least = score;
                best = i;
            }
        }
        benchmark::DoNotOptimize(best);
        return least;
    }

    float scoreOf(float index, const Point& target) const {
        const std::uint64_t number = first_ + (static_cast<std::uint64_t>(index) - first_ % kIndexCircle);
        return distance(points_[number % points_.size()], logarithms(target));
    }

    Storage storage() {
        return Storage::interleaved(words_.data(), static_cast<std::int64_t>(words_.size()), 1, 48000);
    }
    std::uint32_t time() const { return analysis_.time; }

private:
    static Point logarithms(const Point& p) {
        return {std::log2(p[0]), 20 * std::log10(p[1]) / 6, std::log2(1 + p[2])};
    }
    static float distance(const Point& a, const Point& b) {
        return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
    }
    float uniform() { return static_cast<float>(random_()) * 0x1p-31f - 1; }

    Samples words_;
    Player analysis_{blueprintOf<WavesetAnalysis>};
    std::vector<Point> points_;
    std::uint64_t first_ = 0;
    std::uint64_t next_ = 0;
    std::uint64_t frame_ = 0;
    double smooth_ = 0;
    std::mt19937 random_{1};
};

double cpuSeconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

/// The present, plus what it takes to read the clock.
double startClock() {
    cpuSeconds();
    const double before = cpuSeconds();
    const double now = cpuSeconds();
    return now + std::min(now - before, 1e-6);
}

void selectorOurs(benchmark::State& state) {
    Bench& bench = Bench::of(state);
    const Blueprint& blueprint = blueprintOf<WavesetSelector>;
    Setup setup = Setup::defaults(blueprint.params, 48000);
    std::vector<std::byte> memory(Runner::memoryFor(blueprint, setup));
    Runner* runner = Runner::create(memory.data(), blueprint, setup);
    std::array<Input, WavesetSelector::params.size()> inputs;
    for (std::size_t id = 0; id < inputs.size(); ++id) inputs[id] = {&setup.values[id], 0};
    const std::array<Storage, WavesetSelector::params.size()> storages{bench.storage()};
    std::array<float, 64> out{};
    const std::array outputs{out.data()};

    for (int round = 0; state.KeepRunning(); ++round) {
        bench.analyse();
        const Point target = bench.target();
        std::copy(target.begin(), target.end(), &setup.values[WavesetSelector::Dur]);
        const double start = startClock();
        runner->run(
            HostBlock<float>{64, bench.time(), 64, inputs.data(), storages.data(), outputs.data(), {}});
        state.SetIterationTime(cpuSeconds() - start);
        const bool isChecked = round % (state.range(0) / 10000) == 0;
        if (isChecked && std::sqrt(bench.scoreOf(out[0], target)) > std::sqrt(bench.scan(target)) + 1e-5f) {
            state.SkipWithError("the selector's answer is not the scan's");
        }
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(selectorOurs)->Arg(10000)->Arg(1000000)->UseManualTime();

void selectorScan(benchmark::State& state) {
    Bench& bench = Bench::of(state);
    while (state.KeepRunning()) {
        bench.analyse();
        const Point target = bench.target();
        const double start = startClock();
        benchmark::DoNotOptimize(bench.scan(target));
        state.SetIterationTime(cpuSeconds() - start);
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(selectorScan)->Arg(10000)->Arg(1000000)->UseManualTime();

}  // namespace
