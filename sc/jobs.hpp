// Buffer commands with an outcome: `/b_gen BUFFER COMMAND REPORT ...`.
//
// A plugin cannot reply, so the outcome goes into the buffer REPORT, for the client to fetch: 1, then the
// results; or -1, then the bytes of a message. With a REPORT of -1 a failure is printed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <exception>
#include <new>
#include <vector>

#include "server.hpp"

namespace wellenwerk::sc {

using Results = std::vector<float>;

inline SndBuf* findMirror(const World& world, int number) {
    if (number < 0 || static_cast<std::uint32_t>(number) >= world.mNumSndBufs) return nullptr;
    SndBuf* buffer = world.mSndBufsNonRealTimeMirror + number;
    return buffer->data && buffer->samples > 0 ? buffer : nullptr;
}

template <auto Job, const char* Owner>
void runJob(World* world, SndBuf* subject, sc_msg_iter* arguments) {
    const SndBuf* report = findMirror(*world, arguments->geti(-1));
    if (report && report->data == subject->data) report = nullptr;
    const auto tell = [&](float outcome, const auto* items, std::size_t count) {
        report->data[0] = outcome;
        std::copy_n(items, std::min<std::size_t>(count, report->samples - 1), report->data + 1);
    };
    try {
        const Results results = Job(*world, *subject, *arguments);
        if (report) tell(1, results.data(), results.size());
    } catch (const std::exception& error) {
        const char* text = dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what();
        if (report) return tell(-1, reinterpret_cast<const unsigned char*>(text), std::strlen(text));
        Print("%s: %s\n", Owner, text);
    }
}

}  // namespace wellenwerk::sc
