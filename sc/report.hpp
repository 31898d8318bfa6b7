// Buffer commands with an outcome: `/b_gen BUFFER COMMAND REPORT ...`.
//
// A plugin cannot reply, so the outcome goes into the buffer REPORT, for the client to fetch: 1, then the
// numbers; or -1, then the bytes of a message. With a REPORT of -1 a failure is printed.
#pragma once

#include <utility>

#include "jobs.hpp"
#include "stores.hpp"

#include "server.hpp"

namespace wellenwerk::sc {

using Numbers = std::vector<float>;

/// The outcome never goes into `spared`.
template <class Command>
void report(const World& world, const SndBuf* spared, sc_msg_iter& arguments, const char* owner,
            Command command) {
    const SndBuf* buffer = findMirror(world, arguments.geti(-1));
    if (buffer == spared) buffer = nullptr;
    const auto tell = [&](float outcome, const auto* items, std::size_t count) {
        buffer->data[0] = outcome;
        count = std::min<std::size_t>(count, buffer->samples - 1);
        // At -O3, MinGW's GCC warns of std::copy_n from an empty list.
        for (std::size_t i = 0; i < count; ++i) buffer->data[i + 1] = items[i];
    };
    try {
        const Numbers numbers = command();
        if (buffer) tell(1, numbers.data(), numbers.size());
    } catch (const std::exception& error) {
        const std::string text = messageOf(error);
        if (buffer) return tell(-1, reinterpret_cast<const unsigned char*>(text.data()), text.size());
        Print("%s: %s\n", owner, text.c_str());
    }
}

/// The next argument, which may be missing or no text.
inline std::string textIn(sc_msg_iter& arguments, const char* otherwise = "") {
    return arguments.remain() > 0 && arguments.nextTag() == 's' ? arguments.gets()
                                                                : (arguments.geti(), otherwise);
}

/// Posts the warnings of a task that is over, once. Throws if it has failed.
inline const Values& resultsOf(Task& task, const char* owner) {
    if (!task.failure.empty()) throw std::runtime_error(task.failure);
    for (const std::string& text : std::exchange(task.call.warnings, {}))
        Print("WARNING: %s: %s\n", owner, text.c_str());
    return task.call.results;
}

/// The results of a task, however long it holds the command thread.
inline Values await(const World& world, SndBuf& subject, const std::shared_ptr<Task>& task,
                    const char* owner) {
    submit(world, subject, task);
    advance(world, subject, kUntilOver);
    drop(task->ticket);
    return resultsOf(*task, owner);
}

}  // namespace wellenwerk::sc
