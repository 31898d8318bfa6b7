// Runs any job on Buffers, each on a thread of its own. All of this is for the server's command thread.
//
// Only a buffer command can give a Buffer new memory. So a job moves on when a command comes for its
// subject: the Buffer that takes its samples, or else one that it reads.
#pragma once

#include <chrono>
#include <future>
#include <map>

#include "adapter.hpp"
#include "wellenwerk/support/job.hpp"

namespace wellenwerk::sc {

struct Task {
    const JobType* job = nullptr;
    JobCall call;
    int subject = -1;
    bool fillsSubject = false;
    std::map<int, int> buffers;  ///< The number of each input's Buffer, by its place in the table.

    int ticket = 0;
    bool isOver = false;
    std::string failure;
    std::pair<const float*, int> subjectMemory;  ///< If it changes, the Buffer is no longer the job's.
    std::future<void> work;                      ///< Last, so that it ends before the rest goes.
};

/// Null if there is no such Buffer, or it is empty.
SndBuf* findMirror(const World& world, int number);

/// Queues a task behind those that use its Buffers. It copies the inputs that are ready.
std::shared_ptr<Task> submit(const World& world, const SndBuf& subject, std::shared_ptr<Task> task);
/// Null once it is dropped.
std::shared_ptr<Task> findTask(int ticket);
/// Cancels it, if it is not over. Its result then reaches no Buffer.
void drop(int ticket);

inline constexpr std::chrono::milliseconds kUntilOver = std::chrono::hours(24 * 365);
/// Starts the tasks of this Buffer in turn, and waits so long for them. It gives the Buffer their result,
/// unless the caller is about to replace that: one command can give it new memory only once.
void advance(const World& world, SndBuf& subject, std::chrono::milliseconds patience, bool isKept = true);

/// Cancels all, and waits for them. A file that is being written is finished.
void endJobs();

}  // namespace wellenwerk::sc
