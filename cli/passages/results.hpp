// What a search has found, and the three ways to print it.
#pragma once

#include <iomanip>
#include <iostream>
#include <sstream>

#include "marks.hpp"

namespace wellenwerk::cli {

struct Passage {
    std::string file;
    double start = 0, end = 0, score = 1;
    int transposition = 0, sampleRate = 0, channels = 0;
    std::vector<double> map;  ///< Times from its start, for evenly spaced places in the mark.
    std::string clip;
};

struct Finding {
    std::size_t number = 0;  ///< The mark's place among those given, from 1.
    std::string label;
    Passage marked;
    std::vector<Passage> matches;
};

inline std::string fixed(double number, int decimals) {
    std::ostringstream text;
    text << std::fixed << std::setprecision(decimals) << number;
    return text.str();
}

inline std::string clockTime(double seconds) {
    const long long hundredths = std::llround(seconds * 100);
    const long long rest = hundredths % 6000;
    return std::to_string(hundredths / 6000) + (rest < 1000 ? ":0" : ":") +
           fixed(static_cast<double>(rest) / 100, 2);
}

/// `guard` goes before what a spreadsheet would take for a formula.
inline std::string csvCell(std::string cell, const char* guard) {
    if (cell.find_first_of("=+-@\t\r") == 0) cell.insert(0, guard);
    if (cell.find_first_of(",;\"\t\r\n") == cell.npos) return cell;
    std::ostringstream text;
    text << std::quoted(cell, '"', '"');
    return text.str();
}

inline void printCsv(const std::vector<Finding>& findings) {
    std::cout << "label,file,start,end,score\n";
    for (const Finding& finding : findings) {
        for (const Passage& match : finding.matches) {
            std::cout << csvCell(finding.label, "'") << ',' << csvCell(match.file, "./") << ','
                      << fixed(match.start, 3) << ',' << fixed(match.end, 3) << ',' << fixed(match.score, 3)
                      << '\n';
        }
    }
}

inline void printTable(const std::vector<Finding>& findings) {
    for (const Finding& finding : findings) {
        const Passage& marked = finding.marked;
        const std::size_t count = finding.matches.size();
        std::cout << (&finding == findings.data() ? "" : "\n") << finding.label << " ("
                  << clockTime(marked.start) << " to " << clockTime(marked.end)
                  << "): " << (count == 0 ? "no" : std::to_string(count))
                  << (count > 1 ? " matches\n" : " match\n");
        if (count > 0) std::cout << "      start        end  score  tempo  file\n";
        for (const Passage& match : finding.matches) {
            std::cout << std::setw(11) << clockTime(match.start) << std::setw(11) << clockTime(match.end)
                      << std::setw(7) << fixed(match.score, 2) << std::setw(7)
                      << fixed((marked.end - marked.start) / (match.end - match.start), 2) << "  "
                      << match.file;
            if (match.transposition != 0)
                std::cout << " (" << (match.transposition > 0 ? "+" : "") << match.transposition
                          << (std::abs(match.transposition) == 1 ? " semitone)" : " semitones)");
            std::cout << '\n';
        }
    }
}

inline std::string reportCell(const std::string& text) {
    std::string cell;
    for (const char c : text)
        cell += c == '%' ? "%25" : c == '\t' ? "%09" : c == '\n' ? "%0A" : std::string(1, c);
    return cell;
}

/// For the hosts. Columns are only ever appended.
inline void printReport(const std::vector<Finding>& findings, const std::vector<std::string>& problems) {
    for (const std::string& problem : problems) std::cout << "problem\t" << reportCell(problem) << '\n';
    for (const Finding& finding : findings) {
        const auto print = [&](const char* kind, const Passage& passage) {
            std::cout << kind << '\t' << finding.number << '\t' << reportCell(finding.label) << '\t'
                      << reportCell(passage.file) << '\t' << fixed(passage.start, 6) << '\t'
                      << fixed(passage.end, 6) << '\t' << fixed(passage.score, 3) << '\t'
                      << passage.transposition << '\t' << passage.sampleRate << '\t' << passage.channels
                      << '\t' << reportCell(passage.clip);
            for (std::size_t i = 0; i < passage.map.size(); ++i)
                std::cout << (i == 0 ? '\t' : ' ') << fixed(passage.map[i], 3);
            std::cout << '\n';
        };
        print("mark", finding.marked);
        for (const Passage& match : finding.matches) print("match", match);
    }
}

}  // namespace wellenwerk::cli
