#pragma once

#include <iostream>
#include <mutex>
#include <set>
#include <string>

#include "job_json.hpp"
#include "replies.hpp"

namespace wellenwerk::cli {

/// Tells of something that does not stop the command, each text once. The hosts pass these lines on.
inline void warn(const std::string& text) {
    static std::mutex mutex;
    static std::set<std::string> said;
    const std::lock_guard lock(mutex);
    if (!said.insert(text).second) return;
    if (replies.tellsInJson()) return replies.send(json::warning(text));
    std::cerr << "wellenwerk: warning: " + text + "\n";
}

}  // namespace wellenwerk::cli
