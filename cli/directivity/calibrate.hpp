// `wellenwerk directivity calibrate`: a gain for each microphone, from recordings of pink noise.
#pragma once

#include <iomanip>
#include <iostream>
#include <sstream>

#include "../jobs.hpp"
#include "recording.hpp"
#include "wellenwerk/directivity/calibration.hpp"
#include "wellenwerk/directivity/jobs.hpp"
#include "wellenwerk/directivity/layout.hpp"

namespace wellenwerk::cli {

/// "1-3,7" gives 0, 1, 2 and 6, and "all" gives none.
inline std::vector<int> parseMicrophones(const std::string& given) {
    std::vector<int> microphones;
    if (given == "all") return microphones;
    const std::string refusal("microphones are numbers from 1 to " +
                              std::to_string(directivity::kMaxMicrophones) + ", as in 1-3,7, not '" + given +
                              "'");
    std::string text = given;
    std::replace(text.begin(), text.end(), ',', ' ');
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        std::istringstream range(word);
        int first = 0;
        char dash = '-';
        range >> first;
        int last = first;
        if (!range.eof()) range >> dash >> last;
        if (range.fail() || !range.eof() || dash != '-' || std::min(first, last) < 1 ||
            std::max(first, last) > directivity::kMaxMicrophones) {
            throw UsageError(refusal);
        }
        for (int i = first; i != last; i += first < last ? 1 : -1) microphones.push_back(i - 1);
        microphones.push_back(last - 1);
    }
    if (microphones.empty()) throw UsageError(refusal);
    return microphones;
}

/// `microphones` is empty, or has a list for each take.
inline directivity::Calibration calibrate(const std::vector<std::string>& takes,
                                          const std::vector<std::string>& microphones, double share = 1) {
    if (!microphones.empty() && microphones.size() != takes.size())
        throw UsageError("give --microphones once for each take, or never");
    directivity::Calibration calibration;
    const double step = share / static_cast<double>(takes.size());
    for (std::size_t take = 0; take < takes.size(); ++take) {
        const std::vector<int> covered = parseMicrophones(microphones.empty() ? "all" : microphones[take]);
        TrackReader reader(takes[take]);
        const double from = step * static_cast<double>(take);
        const auto spectra = measureSpectra(reader, from, from + step);
        std::vector<double> levels(spectra.size());
        std::transform(spectra.begin(), spectra.end(), levels.begin(), directivity::Calibration::level);
        try {
            calibration.add(levels, covered);
        } catch (const std::runtime_error& error) {
            throw std::runtime_error("cannot calibrate with '" + takes[take] + "': " + error.what());
        }
    }
    return calibration;
}

inline void runCalibrate(JobCall& call) {
    using directivity::Calibrate;
    const directivity::Calibration calibration =
        calibrate(call[Calibrate::Takes].texts, call[Calibrate::Microphones].texts);
    call.results = {calibration.gains(), calibration.levels()};
}

inline Action declareCalibrate(Options& options) {
    using directivity::Calibrate;
    struct Request {
        JobOptions given{jobTypeOf<Calibrate>};
        bool wantsTable = false;
    };
    const auto request = std::make_shared<Request>();
    request->given.add(options, Calibrate::Takes, "TAKE");
    request->given.add(options, Calibrate::Microphones, "-m,--microphones");
    options.add("--csv", request->wantsTable, "print a table with the levels and the gains in dB too");
    options.footer =
        "Prints one factor per microphone and line, which brings its level from 200 to 500 Hz to the mean of "
        "all.";
    return [request] {
        JobCall call;
        call.inputs = request->given.inputs();
        runHere(jobTypeOf<Calibrate>, call);
        if (answer(Calibrate::results, call.results)) return;
        const std::vector<double>& gains = call.results[Calibrate::Gains].numbers;
        const std::vector<double>& levels = call.results[Calibrate::Levels].numbers;
        if (request->wantsTable) std::cout << "microphone,gain,gain_db,level_db\n";
        for (std::size_t i = 0; i < gains.size(); ++i) {
            if (request->wantsTable) std::cout << i + 1 << ',';
            std::cout << std::fixed << std::setprecision(6) << gains[i] << std::setprecision(2);
            if (request->wantsTable) std::cout << ',' << 20 * std::log10(gains[i]) << ',' << levels[i];
            std::cout << '\n';
        }
    };
}

}  // namespace wellenwerk::cli
