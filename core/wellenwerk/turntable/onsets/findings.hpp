// What the onset analysis is asked, and what it answers.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

namespace wellenwerk::turntable::onsets {

enum class Method : std::uint8_t { Bands, Flux, Hfc, Phase, Complex };
inline constexpr std::array<const char*, 5> kMethodNames{"bands", "flux", "hfc", "phase", "complex"};

struct Settings {
    static constexpr double kLeastThreshold = 0.05, kMostThreshold = 20;
    static constexpr double kLeastGap = 0.01, kMostGap = 60;

    Method method = Method::Bands;
    double threshold = 1;  ///< Scales how far a peak must stand out.
    double minGap = 0.03;  ///< Seconds from one onset to the next.
};

/// All times are seconds.
struct Findings {
    double duration = 0;
    double tempo = 0;      ///< Beats per minute, or 0 if there is no steady beat.
    double firstBeat = 0;  ///< The grid's earliest beat.
    std::vector<double> times;

    std::vector<double> beats() const {
        std::vector<double> grid;
        for (int beat = 0; tempo > 0 && firstBeat + beat * 60.0 / tempo < duration - 0.001; ++beat) {
            grid.push_back(firstBeat + beat * 60.0 / tempo);
        }
        return grid;
    }

    /// A name and a number on each line.
    std::string report() const {
        std::ostringstream text;
        text.imbue(std::locale::classic());
        text << std::fixed << "duration " << duration << "\ntempo " << tempo << "\nfirstbeat " << firstBeat
             << '\n';
        for (const double time : times) text << "onset " << time << '\n';
        return text.str();
    }

    static Findings fromReport(const std::string& report) {
        std::istringstream text(report);
        text.imbue(std::locale::classic());
        Findings findings;
        std::string name;
        for (double value = 0; text >> name >> value;) {
            if (name == "duration") findings.duration = value;
            if (name == "tempo") findings.tempo = value;
            if (name == "firstbeat") findings.firstBeat = value;
            if (name == "onset") findings.times.push_back(value);
        }
        constexpr double kMostBeats = 4e6;  // weeks of music
        if (!((findings.duration - findings.firstBeat) * findings.tempo / 60 < kMostBeats))
            findings.tempo = 0;
        return findings;
    }
};

}  // namespace wellenwerk::turntable::onsets
