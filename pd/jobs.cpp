#include "jobs.hpp"

#include <pthread.h>

#include <optional>
#include <thread>
#include <utility>

namespace wellenwerk::pd {
namespace {

constexpr double kPollMilliseconds = 5;

std::string explain(const std::exception& error) {
    return dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what();
}

}  // namespace

struct Jobs::Running {
    Task task;
    Finish finish;
    std::optional<std::string> failure;
    std::atomic<bool> isOver{false};
};

Jobs::Jobs(Owner owner)
    : owner_(std::move(owner)), clock_(clock_new(this, method(+[](Jobs* jobs) { jobs->poll(); }))) {}

Jobs::~Jobs() {
    cancel();
    clock_free(clock_);
}

void Jobs::add(Start start, Finish onFailure) {
    Job job{std::move(start), std::move(onFailure)};
    if (running_ || !waiting_.empty()) return waiting_.push_back(std::move(job));
    launch(job);
}

void Jobs::then(Finish action) {
    add([action = std::move(action)] {
        action();
        return Work();
    });
}

void Jobs::cancel() {
    waiting_.clear();
    if (running_) running_->task.isCancelled = true;
    running_.reset();
}

void Jobs::launch(const Job& job) {
    auto running = std::make_shared<Running>();
    try {
        Work work = job.start();
        if (!work) return;
        std::thread([running, work = std::move(work)] {
            const sched_param ordinary{};  // it has inherited Pd's real-time priority
            pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);
            try {
                running->finish = work(running->task);
            } catch (const std::exception& error) {
                running->failure = explain(error);
            }
            running->isOver = true;
        }).detach();
    } catch (const std::exception& error) {
        running->failure = explain(error);
        running->isOver = true;
    }
    running_ = std::move(running);
    onFailure_ = job.onFailure;
    toldProgress_ = 0;
    clock_delay(clock_, kPollMilliseconds);
}

/// Whatever sends from an outlet comes last: the patch may answer by deleting the object.
void Jobs::poll() {
    while (!running_ && !waiting_.empty()) {
        const Job job = std::move(waiting_.front());
        waiting_.pop_front();
        launch(job);
    }
    if (!running_) return;
    clock_delay(clock_, kPollMilliseconds);
    if (!running_->isOver) {
        const float progress = running_->task.progress;
        if (onProgress && std::exchange(toldProgress_, progress) != progress) onProgress(progress);
        return;
    }
    const std::shared_ptr<Running> over = std::move(running_);
    for (const std::string& warning : over->task.warnings) owner_.complain(warning);
    if (over->failure) owner_.complain(*over->failure);
    const Finish finish = std::move(over->failure ? onFailure_ : over->finish);
    if (finish) finish();
}

}  // namespace wellenwerk::pd
