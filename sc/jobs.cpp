#include "jobs.hpp"

#include <list>

#include "job_runner.hpp"
#include "stores.hpp"

#include "server.hpp"

namespace wellenwerk::sc {
namespace {

using namespace std::chrono_literals;

/// Oldest first. One that is dropped has no ticket, and stays until its thread has ended.
std::list<std::shared_ptr<Task>> tasks;
/// The server unloads its plugins on another thread.
std::recursive_mutex mutex;

bool isWorking(const Task& task, std::chrono::milliseconds wait = {}) {
    return task.work.valid() && task.work.wait_for(wait) != std::future_status::ready;
}

bool fills(const Task& task, int number) { return task.fillsSubject && task.subject == number; }

bool touchesResultOf(const Task& task, const Task& other) {
    return fills(other, task.subject) ||
           std::any_of(task.buffers.begin(), task.buffers.end(),
                       [&](const auto& input) { return fills(other, input.second); });
}

bool saves(const Task& task) {
    return std::any_of(task.job->params.begin(), task.job->params.end(),
                       [](const Field& field) { return field.type == FieldType::OutPath; });
}

/// Two keep their order if one fills a Buffer of the other's, or if both save the same Buffer.
bool mustWait(const Task& task) {
    for (const auto& earlier : tasks) {
        if (earlier.get() == &task) break;
        if (!earlier->isOver && (touchesResultOf(task, *earlier) || touchesResultOf(*earlier, task) ||
                                 (earlier->subject == task.subject && saves(*earlier) && saves(task))))
            return true;
    }
    return false;
}

void lend(const World& world, Task& task, int id) {
    Value& input = task.call.inputs[id];
    if (const SndBuf* buffer = findMirror(world, task.buffers[id])) {
        input.storage =
            Storage::interleaved(buffer->data, buffer->frames, buffer->channels, buffer->samplerate);
    } else if (task.job->params[id].type == FieldType::Sound && !task.job->readsInPlace) {
        throw std::runtime_error("the Buffer is empty");
    } else {
        input.hold({}, 1, world.mSampleRate);
    }
}

/// `fresh` stands for the subject, if that is still to get it. This returns when the Buffers may be freed.
void start(const World& world, Task& task, const Value& fresh) {
    for (const auto& [id, number] : task.buffers) {
        if (task.call.inputs[id].words) continue;
        if (number == task.subject && fresh.words) {
            task.call.inputs[id].storage = fresh.storage;
        } else {
            lend(world, task, id);
        }
    }
    task.call.isBorrowing = !task.buffers.empty();
    task.work = std::async(std::launch::async, [&task] { runJob(*task.job, task.call); });
    while (task.call.isBorrowing && isWorking(task, 1ms)) continue;
}

void fail(Task& task, const std::exception& error) {
    task.failure = messageOf(error);
    task.isOver = task.call.isCancelled = true;
}

}  // namespace

SndBuf* findMirror(const World& world, int number) {
    if (number < 0 || static_cast<std::uint32_t>(number) >= world.mNumSndBufs) return nullptr;
    SndBuf* buffer = world.mSndBufsNonRealTimeMirror + number;
    return buffer->data && buffer->samples > 0 ? buffer : nullptr;
}

std::shared_ptr<Task> submit(const World& world, const SndBuf& subject, std::shared_ptr<Task> task) {
    const std::lock_guard lock(mutex);
    static int lastTicket = 0;
    task->ticket = lastTicket = lastTicket % (1 << 24) + 1;  // a float holds it
    task->subject = static_cast<int>(&subject - world.mSndBufsNonRealTimeMirror);
    task->subjectMemory = {subject.data, subject.samples};
    task->call.sampleRate = world.mSampleRate;
    for (const auto& [id, number] : task->buffers) {
        const auto makesIt = [buffer = number](const auto& other) {
            return !other->isOver && fills(*other, buffer);
        };
        if (!task->job->readsInPlace && std::none_of(tasks.begin(), tasks.end(), makesIt))
            lend(world, *task, id);
    }
    task->call.copyBorrowed();
    return tasks.emplace_back(std::move(task));
}

std::shared_ptr<Task> findTask(int ticket) {
    const std::lock_guard lock(mutex);
    for (const auto& task : tasks) {
        if (ticket != 0 && task->ticket == ticket) return task;
    }
    return nullptr;
}

void drop(int ticket) {
    const std::lock_guard lock(mutex);
    if (const auto task = findTask(ticket)) {
        task->ticket = 0;
        task->isOver = task->call.isCancelled = true;
    }
    tasks.remove_if([](const auto& task) { return task->ticket == 0 && !isWorking(*task); });
}

void advance(const World& world, SndBuf& subject, std::chrono::milliseconds patience, bool isKept) {
    const std::lock_guard lock(mutex);
    const auto deadline = std::chrono::steady_clock::now() + patience;
    Value fresh;
    Task* maker = nullptr;
    for (const auto& task : tasks) {
        const SndBuf& own = world.mSndBufsNonRealTimeMirror[task->subject];
        try {
            if (task->isOver) continue;
            if (task->fillsSubject &&
                task->subjectMemory != decltype(Task::subjectMemory)(own.data, own.samples))
                throw std::runtime_error("the Buffer was freed or replaced meanwhile");
            if (&own != &subject) continue;
            if (!task->work.valid() && mustWait(*task)) {
                if (patience < kUntilOver) continue;
                throw std::runtime_error("another job is still at work on its Buffer");
            }
            if (!task->work.valid()) start(world, *task, fresh);
            if (task->work.wait_until(deadline) != std::future_status::ready) continue;
            task->work.get();
            task->isOver = true;
            task->call.inputs.clear();
            for (Value& result : task->call.results) {
                if (result.words && task->fillsSubject) fresh = result, maker = task.get();
                result.words = nullptr;
            }
        } catch (const std::exception& error) {
            fail(*task, error);
        }
    }
    if (!maker || !isKept) return;
    try {
        if (fresh.words->empty()) throw std::runtime_error("there is no sound");
        const auto size = static_cast<std::int64_t>(fresh.words->size());
        std::copy_n(fresh.words->data(), size,
                    replaceStore(subject, size, fresh.storage.sampleRate, fresh.storage.channels));
    } catch (const std::exception& error) {
        fail(*maker, error);
    }
    for (const auto& task : tasks) {
        if (task->subject == maker->subject) task->subjectMemory = {subject.data, subject.samples};
    }
}

void endJobs() {
    const std::lock_guard lock(mutex);
    for (const auto& task : tasks) task->call.isCancelled = true;
    tasks.clear();
}

}  // namespace wellenwerk::sc
