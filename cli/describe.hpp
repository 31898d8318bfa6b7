#pragma once

#include <string>

namespace wellenwerk::cli {

/// The tables of every processor and store, as JSON.
std::string describe();

}  // namespace wellenwerk::cli
