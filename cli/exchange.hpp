// `wellenwerk --exchange FOLDER`, for a host that can neither quote arguments, nor read a pipe without
// waiting, nor end a child on every system, as sclang cannot. The folder's files:
//
//   arguments   the host writes them, each ended by a null character. Deleting the file cancels the run
//   output      standard output
//   replies     progress, warnings and the failure as lines of JSON, and with --json the results
#pragma once

#include <string>
#include <vector>

namespace wellenwerk::cli {

/// Redirects the standard streams, begins to watch for the cancelling, and returns the arguments.
std::vector<std::string> beginExchange(const std::string& folder);

}  // namespace wellenwerk::cli
