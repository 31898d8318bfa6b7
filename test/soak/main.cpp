// soak HOURS    plays every processor for so long, from the age of a year, and judges every round
// soak limits   plays across each limit of the counters, and compares with a fresh start
#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>

#include "age.hpp"
#include "programme.hpp"

namespace wellenwerk::test {
namespace {

/// Rounds until the stores are full, the passage is learnt and the waves repeat.
constexpr int kSettlingRounds = 3;

void require(bool holds, const std::string& subject, const char* what, double found, double wanted) {
    if (holds) return;
    std::array<char, 200> line{};
    std::snprintf(line.data(), line.size(), "%s: %s %.9g, against %.9g", subject.c_str(), what, found,
                  wanted);
    throw std::runtime_error(line.data());
}

std::string nameOf(const Unit& unit, std::size_t output) {
    return unit.blueprint.name + (", output " + std::to_string(output));
}

double peakKilobytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    usage.ru_maxrss /= 1024;
#endif
    return static_cast<double>(usage.ru_maxrss);
}

/// Holds every round to the laws, and every output to the shape that it had in the first.
class Judge {
public:
    explicit Judge(Programme& programme) : programme_(programme) {
        for (const Unit& unit : programme.rack.units) {
            if (Programme::givesIndices(unit)) continue;
            double loudest = 0;
            for (std::size_t i = 0; i < unit.tapes.size(); ++i) {
                outputs_.push_back({nameOf(unit, i), &unit.tapes[i], Shape::of(unit.tapes[i])});
                loudest = std::max(loudest, outputs_.back().first.level);
            }
            require(loudest > 1e-3, unit.blueprint.name, "the level is", loudest, 1e-3);
        }
    }

    void hear() {
        figures_.resize(programme_.laws.size());
        for (std::size_t i = 0; i < figures_.size(); ++i) {
            const Law& law = programme_.laws[i];
            const double value = law.measure();
            require(value >= law.low, law.name, "it is", value, law.low);
            require(value <= law.high, law.name, "it is", value, law.high);
            Figure& figure = figures_[i];
            if (std::isnan(figure.first)) figure = {value, value, value, value};
            figure = {figure.first, value, std::min(figure.least, value), std::max(figure.most, value)};
        }
        for (const auto& [name, tape, first] : outputs_) {
            const Shape now = Shape::of(*tape);
            const double slack = 1e-5 * (1 + first.level);
            require(std::abs(now.level - first.level) <= 0.005 * first.level + slack, name, "the level is",
                    now.level, first.level);
            require(now.step <= 1.02 * first.step + slack, name, "the largest step is", now.step, first.step);
            require(now.bend <= 1.1 * first.bend + slack, name, "the largest bend is", now.bend, first.bend);
        }
    }

    void print() const {
        std::printf("%-50s %13s %13s %13s %13s\n", "", "first", "last", "least", "most");
        for (std::size_t i = 0; i < figures_.size(); ++i) {
            const Figure& figure = figures_[i];
            std::printf("%-50s %13.7g %13.7g %13.7g %13.7g\n", programme_.laws[i].name.c_str(), figure.first,
                        figure.last, figure.least, figure.most);
        }
    }

private:
    struct Watched {
        std::string name;
        const Samples* tape;
        Shape first;
    };
    struct Figure {
        double first = kNaN, last = 0, least = 0, most = 0;
    };

    Programme& programme_;
    std::vector<Watched> outputs_;
    std::vector<Figure> figures_;
};

void soak(double hours) {
    constexpr int kRoundsPerHour = 3600 / kRoundSeconds;
    Programme programme;
    makeOld(programme.rack, kYear, (kSettlingRounds + 2) * kRoundSeconds + 1);
    for (int round = 0; round <= kSettlingRounds; ++round) programme.rack.playRound();
    Judge judge(programme);
    judge.hear();
    std::printf("Playing %zu processors for %g hours.\n", programme.rack.units.size(), hours);
    const double memory = peakKilobytes();
    for (std::int64_t round = 1; round <= std::llround(std::ceil(hours * kRoundsPerHour)); ++round) {
        try {
            programme.rack.playRound();
            judge.hear();
            require(peakKilobytes() <= memory + 512, "memory", "the kilobytes are", peakKilobytes(), memory);
        } catch (const std::runtime_error& error) {
            throw std::runtime_error("after " + std::to_string(round * kRoundSeconds) + " s, " +
                                     error.what());
        }
        if (round % kRoundsPerHour != 0) continue;
        std::printf("Hour %d is clean, in %.0f kB.\n", static_cast<int>(round / kRoundsPerHour),
                    peakKilobytes());
        std::fflush(stdout);
    }
    judge.print();
    std::printf("Passed. Memory went from %.0f to %.0f kB.\n", memory, peakKilobytes());
}

/// `offset` is the number of the old store's first waveset.
void compare(const Unit& old, const Unit& fresh, const Age& age, std::uint64_t offset) {
    for (std::size_t output = 0; output < old.tapes.size(); ++output) {
        Samples tape = old.tapes[output];
        if (Programme::givesIndices(old)) {
            for (float& index : tape)
                index =
                    static_cast<float>((static_cast<std::uint64_t>(index) - offset) % wavesets::kIndexCircle);
        }
        const double difference =
            tape == fresh.tapes[output] ? 0 : largestDifference(tape, fresh.tapes[output]);
        require(difference <= 1e-6, nameOf(old, output) + " at " + age.name, "it differs by", difference,
                1e-6);
    }
    require(old.events == fresh.events, old.blueprint.name, "the events are", old.events, fresh.events);
}

void crossLimits() {
    const auto play = [](Programme& programme) {
        for (int round = 0; round < kSettlingRounds; ++round) programme.rack.playRound();
    };
    Programme fresh;
    play(fresh);
    for (const Age& age : {Age{"2^24", 1U << 24, 1U << 24}, Age{"2^31", 1U << 31, 1U << 31},
                           Age{"2^32", std::uint64_t{1} << 32, std::uint64_t{1} << 32}, kYear}) {
        Programme old;
        // Frames and wavesets both reach the limit in the last round, which is compared.
        const std::uint64_t offset = makeOld(old.rack, age, kSettlingRounds * kRoundSeconds - 1);
        play(old);
        for (const Unit& unit : old.rack.units) compare(unit, fresh.rack[unit.blueprint.name], age, offset);
        std::printf("Across %s all %zu processors give what they give when fresh.\n", age.name,
                    old.rack.units.size());
    }
}

}  // namespace
}  // namespace wellenwerk::test

int main(int count, char** arguments) try {
    const char* wish = count == 2 ? arguments[1] : "";
    char* end = nullptr;
    const double hours = std::strtod(wish, &end);
    if (wish == std::string_view("limits")) {
        wellenwerk::test::crossLimits();
    } else if (*end == 0 && hours > 0 && hours < 1e6) {
        wellenwerk::test::soak(hours);
    } else {
        std::fputs("usage: soak HOURS, with a number above 0, or soak limits\n", stderr);
        return 2;
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "FAILED: %s\n", error.what());
    return 1;
}
