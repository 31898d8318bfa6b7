// Every processor with default arguments, at 48 kHz in blocks of 64: its time per block, and its memory.
// The work is the same in every round, so each block counts with its best one. That leaves out the system's
// pauses.
#include <cstdio>

#include "scene.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

constexpr int kBlock = 64;
constexpr int kBlocksPerSecond = 48000 / kBlock;
/// Five per cent of a block, in microseconds.
constexpr double kBudget = 0.05e6 / kBlocksPerSecond;

void keepBest(std::vector<double>& best, Scene& scene, bool isBusy) {
    for (std::size_t block = 0; block < best.size(); ++block) {
        if (isBusy && block % (Scene::kFrames / kBlock) == 0) scene.replay();
        scene.run(kBlock);
        best[block] = std::min(best[block], scene.player.spent.count());
    }
}

double quantile(std::vector<double> values, double share) {
    std::sort(values.begin(), values.end());
    return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

void report(const Blueprint& blueprint, int rounds, int seconds) {
    std::vector<double> busy(static_cast<std::size_t>(seconds) * kBlocksPerSecond, HUGE_VAL);
    std::vector<double> idle(kBlocksPerSecond / 4, HUGE_VAL);
    double making = HUGE_VAL;
    std::size_t bytes = 0;
    for (int round = 0; round < rounds; ++round) {
        Scene scene(blueprint);
        making = std::min(making, scene.player.spent.count());
        bytes = scene.player.memory();
        keepBest(busy, scene, true);
        scene.hush();
        scene.run(3 * seconds * 48000);
        keepBest(idle, scene, false);
    }
    const double worst = quantile(busy, 0.999);
    const auto verdict = [](double time) { return time > kBudget ? " (missed)" : ""; };
    std::printf("| %s | %.1f | %.1f%s | %.1f | %.1f%s | %zu |\n", blueprint.name, quantile(busy, 0.5), worst,
                verdict(worst), quantile(idle, 0.5), making, verdict(making), bytes / 1024 + 1);
}

}  // namespace

int main(int argc, char** argv) try {
    const bool isQuick = argc > 1 && std::string_view(argv[1]) == "--quick";
    std::puts("| Processor | Median block, µs | 99.9th percentile | Idle | Constructor | Memory, KB |");
    std::puts("|---|---|---|---|---|---|");
    for (const Blueprint* blueprint : allProcessors()) report(*blueprint, isQuick ? 1 : 5, isQuick ? 1 : 4);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
