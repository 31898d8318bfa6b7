#pragma once

#include "jobs.hpp"

namespace wellenwerk::pd {

/// Runs the package's `wellenwerk` program, with no shell, and returns its standard output. It blocks, so it
/// is for a job's thread. A failure throws the program's own message, and cancelling the task ends it.
std::string runProgram(std::vector<std::string> arguments, Task& task);

}  // namespace wellenwerk::pd
