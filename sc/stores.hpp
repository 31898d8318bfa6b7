// For buffer commands, which run off the audio thread.
#pragma once

#include <new>

#include "adapter.hpp"

namespace wellenwerk::sc {

inline const char* messageOf(const std::exception& error) {
    return dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what();
}

/// Gives the command's own buffer new memory, of zeros, or else throws. The server frees the old.
float* replaceStore(SndBuf& buffer, std::int64_t words, double sampleRate, int channels = 1);

}  // namespace wellenwerk::sc
