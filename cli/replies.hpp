// How a command answers: in text, or with --json in the lines of catalogue/job_json.hpp.
#pragma once

#include <fstream>
#include <iostream>
#include <mutex>
#include <string>

namespace wellenwerk::cli {

struct Replies {
    bool isJson = false;
    bool hasResults = false;
    /// Standard error, while standard output carries samples.
    std::ostream* lines = &std::cout;
    /// Open for a host that reads them from a file: see exchange.hpp.
    std::ofstream exchange;
    std::mutex mutex;

    /// Whether progress, warnings and the failure are JSON. The results are if `isJson`.
    bool tellsInJson() const { return isJson || exchange.is_open(); }
    void send(const std::string& line) {
        const std::lock_guard lock(mutex);
        if (isJson) *lines << line + '\n' << std::flush;
        if (exchange.is_open()) exchange << line + '\n' << std::flush;
    }
    void finish(const std::string& results) {
        hasResults = true;
        send(results);
    }
};

inline Replies replies;

}  // namespace wellenwerk::cli
