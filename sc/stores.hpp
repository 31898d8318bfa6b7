// For buffer commands, which run off the audio thread.
#pragma once

#include "adapter.hpp"

namespace wellenwerk::sc {

Setup readSizes(const World& world, sc_msg_iter& arguments, const StoreType& type);
/// Gives the command's own buffer new memory, of zeros, or else throws. The server frees the old.
float* replaceStore(SndBuf& buffer, std::int64_t words, double sampleRate);

}  // namespace wellenwerk::sc
