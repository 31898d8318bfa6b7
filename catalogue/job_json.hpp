// The lines that the program prints with --json, and their reader. Each is an object with one key:
// "progress", "warning", and last "results" or "failure". A result's text that is not UTF-8, as a file's name
// may be, is {"bytes": [...]}.
#pragma once

#include <optional>

#include "wellenwerk/support/job.hpp"

namespace wellenwerk::json {

/// With all its digits, in any locale.
std::string number(double value);
std::string progress(double part);
std::string warning(const std::string& text);
std::string failure(const std::string& text);
std::string results(Span<const Field> fields, const Values& values);

/// Passes progress and warnings on to the call, and keeps the rest.
class Replies {
public:
    Replies(Span<const Field> fields, JobCall& call) : fields_(fields), call_(call) {}

    void read(const std::string& line);
    /// One value for each field; a Sound has its size and no samples. Throws the one message instead.
    Values outcome();

private:
    Span<const Field> fields_;
    JobCall& call_;
    std::optional<Values> results_;
    std::string failure_, stray_;
};

}  // namespace wellenwerk::json
