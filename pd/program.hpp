#pragma once

#include "jobs.hpp"
#include "replies.hpp"

namespace wellenwerk::pd {

/// Runs the package's `wellenwerk` program, with no shell, and returns its standard output. It blocks, so it
/// is for a job's thread. A failure throws the program's own message, and cancelling the task ends it.
/// `consume` sees the output as it grows, and may erase what it has used.
std::string runProgram(const std::vector<std::string>& arguments, Task& task,
                       const std::function<void(std::string&)>& consume = {});

}  // namespace wellenwerk::pd
