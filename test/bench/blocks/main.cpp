// Every processor with default arguments, at 48 kHz in blocks of 64: its time per block, and its memory.
// The work is the same in every round, so each block counts with its best one. That leaves out the system's
// pauses. `--quick` only shows that it runs. A processor's name measures that one alone, and says which
// inputs cost it most.
#include <cstdio>

#include "hostile_cost.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

constexpr int kBlock = 64;
constexpr int kBlocksPerSecond = 48000 / kBlock;
/// Five per cent of a block, in microseconds.
constexpr double kBudget = 0.05e6 / kBlocksPerSecond;

void keepBest(std::vector<double>& best, Scene& scene) {
    for (double& time : best) {
        scene.run(kBlock);
        time = std::min(time, scene.player.spent.count());
    }
}

double quantile(std::vector<double> values, double share) {
    std::sort(values.begin(), values.end());
    return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

void report(const Blueprint& blueprint, int rounds, int seconds, double hostile) {
    std::vector<double> busy(static_cast<std::size_t>(seconds) * kBlocksPerSecond, HUGE_VAL);
    std::vector<double> idle(kBlocksPerSecond / 4, HUGE_VAL);
    double making = HUGE_VAL;
    std::size_t bytes = 0;
    for (int round = 0; round < rounds; ++round) {
        Scene scene(blueprint);
        making = std::min(making, scene.player.spent.count());
        bytes = scene.player.memory();
        keepBest(busy, scene);
        scene.hush();
        scene.run(3 * seconds * 48000);
        keepBest(idle, scene);
    }
    const double worst = quantile(busy, 0.999);
    const auto verdict = [](double time) { return time > kBudget ? " (missed)" : ""; };
    std::printf("| %s | %.1f | %.1f%s | %.0f | %.1f | %.1f%s | %zu |\n", blueprint.name, quantile(busy, 0.5),
                worst, verdict(worst), hostile, quantile(idle, 0.5), making, verdict(making),
                bytes / 1024 + 1);
}

}  // namespace

int main(int argc, char** argv) try {
    const std::string_view argument = argc > 1 ? argv[1] : "";
    const bool isQuick = argument == "--quick";
    std::puts(
        "| Processor | Median block, µs | 99.9th percentile | Worst block under hostile inputs | Idle | "
        "Constructor | Memory, KB |");
    std::puts("|---|---|---|---|---|---|---|");
    for (const Blueprint* blueprint : allProcessors()) {
        const bool isNamed = argument == blueprint->name;
        if (!argument.empty() && !isQuick && !isNamed) continue;
        const HostileCost hostile(*blueprint, isQuick ? 4 : 200, isQuick);
        report(*blueprint, isQuick ? 1 : 5, isQuick ? 1 : 4, hostile.microseconds());
        if (isNamed) std::printf("\n%s\n", hostile.cause().c_str());
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
