// What the self-test prints: a line for each fact and each trial, and a verdict.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "wellenwerk/support/job_call.hpp"

namespace wellenwerk::check {

class Report {
public:
    void note(const std::string& topic, const std::string& text) {
        lines_.push_back(kFact + topic + ": " + text);
    }

    /// `trial` returns what it has found, or throws what is wrong. Returns whether it passed.
    bool attempt(const std::string& topic, const std::function<std::string()>& trial) {
        try {
            lines_.push_back(kPassed + topic + ": " + trial());
            return true;
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            lines_.push_back(kFailed + topic + ": " + error.what());
            return false;
        }
    }

    /// A line of another process's report.
    void adopt(const std::string& line) { lines_.push_back(line); }

    /// The topics that failed, or nothing.
    std::string failures() const {
        std::string topics;
        for (const std::string& line : lines_) {
            if (line.rfind(kFailed, 0) != 0) continue;
            const std::string rest = line.substr(std::string_view(kFailed).size());
            topics += (topics.empty() ? "" : ", ") + rest.substr(0, rest.find(':'));
        }
        return topics;
    }

    const std::vector<std::string>& lines() const noexcept { return lines_; }
    std::string verdict() const {
        return failures().empty() ? "Wellenwerk works." : "Wellenwerk FAILED its check: " + failures() + ".";
    }

private:
    static constexpr const char* kFact = "        ";
    static constexpr const char* kPassed = "ok      ";
    static constexpr const char* kFailed = "FAILED  ";

    std::vector<std::string> lines_;
};

}  // namespace wellenwerk::check
