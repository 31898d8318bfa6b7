// Reads a layout in any of its formats, for every host. The core reads only tables, and so needs no JSON
// library.
#pragma once

#include "wellenwerk/directivity/layout_file.hpp"

namespace wellenwerk::directivity {

/// A table, or the JSON of the IEM plug-ins. Failures throw TableError. Not for the audio thread.
LayoutFile loadLayout(const std::string& path);

}  // namespace wellenwerk::directivity
