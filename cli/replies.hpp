// How a command answers: in text, or with --json in the lines of catalogue/job_json.hpp.
#pragma once

#include <iostream>
#include <mutex>
#include <string>

namespace wellenwerk::cli {

struct Replies {
    bool isJson = false;
    bool hasResults = false;
    /// Standard error, while standard output carries samples.
    std::ostream* lines = &std::cout;
    std::mutex mutex;

    void send(const std::string& line) {
        const std::lock_guard lock(mutex);
        *lines << line + '\n' << std::flush;
    }
    void finish(const std::string& results) {
        hasResults = true;
        send(results);
    }
};

inline Replies replies;

}  // namespace wellenwerk::cli
