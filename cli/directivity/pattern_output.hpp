// What `fit` and `import` make of a pattern: its file, its plot and the filter's error in each band.
#pragma once

#include <cstring>
#include <future>
#include <map>
#include <set>
#include <thread>

#include "../jobs.hpp"
#include "../progress.hpp"
#include "../sound/endings.hpp"
#include "layouts.hpp"
#include "polar_plot.hpp"
#include "radiation.hpp"
#include "wellenwerk/directivity/band_fit.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"

namespace wellenwerk::cli {

/// What the filter gives at each direction. Progress runs from a half to 1.
inline std::vector<directivity::BandGains> realisedGains(const directivity::Pattern& pattern, double rate) {
    const directivity::BandFit fit(rate);
    const std::size_t count = pattern.gains.size();
    std::vector<directivity::BandGains> realised(count);
    // Symmetric sources repeat their rows.
    std::map<directivity::BandGains, std::size_t> firstWith;
    for (std::size_t i = 0; i < count; ++i) firstWith.emplace(pattern.gains[i], i);
    std::atomic<std::size_t> next{0};
    const auto work = [&](bool reports) {
        for (std::size_t i = next++; i < count; i = next++) {
            if (firstWith.at(pattern.gains[i]) == i) realised[i] = fit.realised(pattern.gains[i]);
            if (reports) reportProgress(0.5 + 0.5 * static_cast<double>(i) / static_cast<double>(count));
        }
    };
    std::vector<std::future<void>> others(std::clamp(std::thread::hardware_concurrency(), 1U, 8U) - 1);
    for (auto& other : others) other = std::async(std::launch::async, work, false);
    work(true);
    for (auto& other : others) other.get();
    for (std::size_t i = 0; i < count; ++i) realised[i] = realised[firstWith.at(pattern.gains[i])];
    return realised;
}

inline constexpr std::array kBandColumns{
    field::number("band", "Hz", "its centre"),
    field::number("least", "dB", "the pattern's lowest gain"),
    field::number("most", "dB", "its highest"),
    field::number("counted", "directions",
                  "those within 30 dB of their own strongest band from 100 Hz to 16 kHz"),
    field::number("rmsError", "dB", "of the filter, over those"),
    field::number("worstError", "dB", "likewise"),
};
inline constexpr std::array kPatternSummary{
    field::number("directions", "", "how many"),
    field::number("radius", "m", "the distance at which it holds"),
    field::rows("bands", kBandColumns, "the pattern's range and the filter's error"),
};

inline Value bandRows(const directivity::Pattern& pattern, double rate) {
    const auto realised = realisedGains(pattern, rate);
    const int lowest = directivity::nearestBand(100), highest = directivity::nearestBand(16000);
    Value bands;
    for (int band = 0; band < kBands && !std::isnan(realised[0][band]); ++band) {
        float least = directivity::kMostGain, most = directivity::kLeastGain, worst = 0;
        double squares = 0;
        int counted = 0;
        for (std::size_t i = 0; i < realised.size(); ++i) {
            const directivity::BandGains& wanted = pattern.gains[i];
            least = std::min(least, wanted[band]);
            most = std::max(most, wanted[band]);
            if (wanted[band] < *std::max_element(&wanted[lowest], &wanted[highest + 1]) - 30) continue;
            const float error = std::abs(realised[i][band] - wanted[band]);
            worst = std::max(worst, error);
            squares += static_cast<double>(error) * error;
            ++counted;
        }
        Values& row = bands.rows.emplace_back(
            Values{directivity::kBandNames[band], least, most, static_cast<double>(counted), {}, {}});
        if (counted == 0) continue;
        row[4] = std::sqrt(squares / counted);
        row[5] = worst;
    }
    return bands;
}

inline void printSummary(const Values& summary) {
    std::cout << "# " << std::llround(summary[0].number()) << " directions, radius " << summary[1].number()
              << " m\n"
              << "band_hz  least_db  most_db  counted  rms_error_db  worst_error_db\n"
              << std::fixed;
    for (const Values& row : summary[2].rows) {
        const std::array widths{7, 10, 9, 9, 14, 16};
        const std::array decimals{row[0].number() == std::floor(row[0].number()) ? 0 : 1, 1, 1, 0, 2, 2};
        for (std::size_t i = 0; i < row.size(); ++i) {
            std::cout << std::setw(widths[i]) << std::setprecision(decimals[i]);
            row[i].isGiven() ? std::cout << row[i].number() : std::cout << '-';
        }
        std::cout << '\n';
    }
}

struct PatternOutput {
    std::string path, plotPath, reference;
    std::vector<double> plotBands;
    double rate = 48000;

    void declare(Options& options, const char* usualReference) {
        reference = usualReference;
        options.add("PATTERN", path, "the pattern file to write").required();
        options.add("--reference", reference,
                    "what becomes 0 dB in each band: front, mean, none, or a direction's number");
        options.add("--plot", plotPath, "also draw polar plots, into this SVG file");
        options
            .add("--plot-bands", plotBands,
                 "the bands to draw (Hz), as in 500,4000; by default 125 to 16000 in octaves")
            .within(20, 20000);
        options.add("--rate", rate, "the sample rate for which the error is reported (Hz)")
            .within(8000, 384000);
    }

    /// Call it before any long work.
    void check(std::vector<std::string> others) const {
        namespace fs = std::filesystem;
        if (!plotPath.empty() && text::key(fs::path(plotPath).extension().string()) != "svg")
            throw UsageError("the plot is SVG, so end its name in .svg");
        if (namedAs(path) == Named::Sound || endingOf(path) == ".sofa")
            throw UsageError("a pattern is a table of text, so do not name it '" + path +
                             "': end it in .csv");
        for (const std::string& output : {path, plotPath}) {
            for (const std::string& other : others) {
                std::error_code error;
                if (!output.empty() && (output == other || fs::equivalent(output, other, error)))
                    throw UsageError("'" + output + "' would be written over: choose another name");
            }
            others.push_back(output);
        }
        std::error_code error;
        if (fs::is_regular_file(path, error) && canRead(directivity::loadLayout) &&
            !canRead(directivity::readPattern)) {
            throw UsageError("'" + path + "' is a layout, so it is not written over; give it after --layout");
        }
    }

    template <class Reader>
    bool canRead(Reader read) const {
        try {
            read(path);
            return true;
        } catch (const TableError&) {
            return false;
        }
    }

    /// `notes` become comments in the file.
    void write(Radiation radiation, const std::string& source,
               const std::vector<std::string>& notes = {}) const {
        const directivity::Pattern pattern = makePattern(std::move(radiation), reference);
        AtomicFile file(path);
        file.write(directivity::patternText(pattern));
        for (std::string note : notes) {
            // A spreadsheet must see one cell of text.
            const auto splits = [](unsigned char letter) {
                return letter < ' ' || std::strchr(",;|\"", letter);
            };
            std::replace_if(note.begin(), note.end(), splits, ' ');
            file.write("# " + text::legible(note) + "\n");
        }
        std::optional<AtomicFile> plot;
        if (!plotPath.empty()) {
            std::set<int> bands;
            for (const double hertz : plotBands) bands.insert(directivity::nearestBand(hertz));
            for (int hertz = 125; plotBands.empty() && hertz <= 16000; hertz *= 2)
                bands.insert(directivity::nearestBand(hertz));
            const std::filesystem::path name = (std::filesystem::path(source) / "").parent_path().filename();
            plot.emplace(plotPath).write(PolarPlot(pattern, {bands.begin(), bands.end()}).svg(name.string()));
        }
        const Values summary{static_cast<double>(pattern.directions.size()), shortestDecimal(pattern.radius),
                             bandRows(pattern, rate)};
        file.commit();
        if (plot) plot->commit();
        if (!answer(kPatternSummary, summary)) printSummary(summary);
    }
};

}  // namespace wellenwerk::cli
