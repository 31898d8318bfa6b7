// What `wellenwerk passages find --report` prints.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <string>
#include <vector>

namespace wellenwerk::pd {

struct FoundPassage {
    std::string label, file, clip;
    double start = 0, end = 0, score = 0, transposition = 0;
    std::size_t mark = 0;     ///< Where its marked passage stands in the list.
    std::vector<double> map;  ///< Its own times for evenly spaced places in the mark.

    /// From 0 to 1 within the mark, for a time that counts from this passage's start.
    double placeAt(double time) const {
        const auto after = std::upper_bound(map.begin(), map.end(), time);
        if (after == map.begin()) return 0;
        if (after == map.end()) return 1;
        const double part = (time - after[-1]) / (*after - after[-1]);
        return (static_cast<double>(after - map.begin() - 1) + part) / static_cast<double>(map.size() - 1);
    }
    double timeAt(double place) const {
        const double position = place * static_cast<double>(map.size() - 1);
        const std::size_t before = std::min(static_cast<std::size_t>(position), map.size() - 2);
        return map[before] + (position - static_cast<double>(before)) * (map[before + 1] - map[before]);
    }
};

struct PassageReport {
    std::vector<FoundPassage> passages;  ///< Each marked passage, followed by its matches.
    std::vector<std::string> problems;

    static PassageReport parse(const std::string& text) {
        PassageReport report;
        std::istringstream lines(text);
        std::size_t mark = 0;
        for (std::string line; std::getline(lines, line);) {
            const std::vector<std::string> cells = cellsOf(line);
            if (cells.size() == 2 && cells[0] == "problem") report.problems.push_back(cells[1]);
            if (cells.size() < 12) continue;
            if (cells[0] == "mark") mark = report.passages.size();
            FoundPassage found{cells[2], cells[3], cells[10], 0, 0, 0, 0, mark, {}};
            std::istringstream numbers(cells[4] + ' ' + cells[5] + ' ' + cells[6] + ' ' + cells[7] + ' ' +
                                       cells[11]);
            numbers >> found.start >> found.end >> found.score >> found.transposition;
            for (double time = 0; numbers >> time;) found.map.push_back(time);
            if (found.map.size() < 2) found.map = {0, found.end - found.start};
            double latest = -kLongest;
            for (double& time : found.map) time = latest = std::clamp(time, latest, kLongest);
            report.passages.push_back(std::move(found));
        }
        return report;
    }

private:
    static constexpr double kLongest = 1e9;  // seconds

    static std::vector<std::string> cellsOf(const std::string& line) {
        std::vector<std::string> cells(1);
        for (std::size_t i = 0; i < line.size(); ++i) {
            if (line[i] == '\t') {
                cells.emplace_back();
            } else if (line[i] == '%') {
                cells.back() += static_cast<char>(std::strtol(line.substr(i + 1, 2).c_str(), nullptr, 16));
                i += 2;
            } else {
                cells.back() += line[i];
            }
        }
        return cells;
    }
};

}  // namespace wellenwerk::pd
