// How a parser becomes a fuzz target.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

namespace wellenwerk::fuzz {

using Seeds = std::vector<std::string>;

struct Target {
    /// Inputs that the parser must accept.
    Seeds (*seeds)();
    /// Parses, and uses the result. It may refuse with a std::runtime_error; any other exception is a
    /// finding.
    void (*run)(const std::string& input);
};

inline std::map<std::string, Target>& targets() {
    static std::map<std::string, Target> all;
    return all;
}

struct Registration {
    Registration(const char* name, Target target) { targets()[name] = target; }
};

inline void require(bool holds, const char* promise) {
    if (holds) return;
    std::fprintf(stderr, "broken promise: %s\n", promise);
    std::abort();
}

/// A file of this name in the working folder, which then holds `bytes`.
std::string fileWith(const std::string& name, const std::string& bytes);
std::string contentsOf(const std::string& path);

}  // namespace wellenwerk::fuzz
