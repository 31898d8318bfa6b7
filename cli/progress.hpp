#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "job_json.hpp"
#include "replies.hpp"

namespace wellenwerk::cli {

/// Tells the host that started the program how far it is, from 0 to 1. Call it as often as you like.
inline void reportProgress(double part) {
    static const bool isWanted = std::getenv("WELLENWERK_PROGRESS") != nullptr;
    static int told = -1;
    const int percent = part > 0 ? static_cast<int>(std::min(part, 1.0) * 100) : 0;
    if (!(isWanted || replies.tellsInJson()) || percent == told) return;
    told = percent;
    if (replies.tellsInJson()) return replies.send(json::progress(percent / 100.0));
    std::fprintf(stderr, "progress %.2f\n", percent / 100.0);
}

}  // namespace wellenwerk::cli
