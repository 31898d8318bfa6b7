// A network's text file: a version, and then messages. See docs/network-files.md. Not for the audio thread.
#pragma once

#include <string>
#include <vector>

#include "wellenwerk/networks/model.hpp"

namespace wellenwerk::networks {

/// No other thread may use the model meanwhile.
std::string textOf(const Model& model);
void writeFile(const Model& model, const std::string& path);

/// Fills an empty model, and gives the warnings. If it throws its one message, the model is of no use.
/// A signal model keeps its rate, and a control model takes the file's. `source` names the text.
std::vector<std::string> readText(const Model& model, const std::string& bytes, const std::string& source);
std::vector<std::string> readFile(const Model& model, const std::string& path);

}  // namespace wellenwerk::networks
