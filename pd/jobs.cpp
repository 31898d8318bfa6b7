#include "jobs.hpp"

#include <pthread.h>

#include <optional>
#include <set>
#include <system_error>
#include <utility>

#include "system/keeping.hpp"

namespace wellenwerk::pd {
namespace {

constexpr double kPollMilliseconds = 5;
constexpr double kSliceMilliseconds = 1.5;  // a little more than a block at 44.1 kHz

std::set<Jobs*> queues;

/// The message of its exception, if it throws one.
template <class Action>
std::optional<std::string> failureOf(const Action& action) {
    try {
        action();
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return "out of memory";
    } catch (const std::exception& error) {
        return error.what();
    }
}

/// The thread is born detached. MinGW's library mixes up two threads if one is detached as it ends.
template <class Action>
void detach(Action action) {
    const auto run = [](void* given) noexcept -> void* {
        const std::unique_ptr<Action> own(static_cast<Action*>(given));
        const sched_param ordinary{};  // it has inherited Pd's real-time priority
        pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);
        (*own)();
        return nullptr;
    };
    auto* given = new Action(std::move(action));
    pthread_attr_t how;
    pthread_attr_init(&how);
    pthread_attr_setdetachstate(&how, PTHREAD_CREATE_DETACHED);
    pthread_t thread;
    const int error = pthread_create(&thread, &how, run, given);
    pthread_attr_destroy(&how);
    if (error == 0) return;
    delete given;
    throw std::system_error(error, std::generic_category());
}

}  // namespace

void discard(std::shared_ptr<void> memory) noexcept {
    failureOf([&] { detach([last = std::move(memory)] {}); });
}

struct Jobs::Running {
    Task task;
    Finish finish;
    std::optional<std::string> failure;
    std::atomic<bool> isOver{false};
    bool holds = false;
};

Jobs::Jobs(Owner owner)
    : owner_(std::move(owner)),
      clock_(clock_new(this, method(+[](Jobs* jobs) { guard([jobs] { jobs->poll(); }); }))) {
    if (isEmbedded) return;
    queues.insert(this);
    quitting::carryOn = pollThoseThatHold;
}

Jobs::~Jobs() {
    if (running_ && running_->holds && slices_.empty()) discard(std::move(running_));
    if (holds())
        pd_error(nullptr, "%s: deleted before its turn to write, so that file is not saved",
                 owner_.name.c_str());
    cancel();
    clock_free(clock_);
    if (!isEmbedded) queues.erase(this);
}

bool Jobs::holds() const {
    const auto hasHold = [](const Job& job) { return job.hold.use_count() > 0; };
    return (running_ && running_->holds) || std::any_of(waiting_.begin(), waiting_.end(), hasHold);
}

void Jobs::pollThoseThatHold() {
    for (Jobs* jobs : queues) {
        if (jobs->holds()) jobs->poll();
    }
}

void Jobs::add(Start start, Finish onFailure, std::shared_ptr<void> hold) {
    Job job{std::move(start), std::move(onFailure), std::move(hold)};
    if (running_ || !waiting_.empty()) return waiting_.push_back(std::move(job));
    launch(std::move(job));
}

void Jobs::then(Finish action) {
    add([action = std::move(action)] {
        action();
        return Work();
    });
}

void Jobs::cancel() {
    waiting_.clear();
    stop();
}

void Jobs::stop() {
    slices_.clear();
    if (!running_) return;
    running_->task.isCancelled = true;
    discard(std::move(running_));
}

void Jobs::launch(Job job) {
    const std::weak_ptr<int> life = life_;
    auto running = std::make_shared<Running>();
    running->holds = job.hold.use_count() > 0;
    Work work;
    const auto failure = failureOf([&] {
        work = job.start();
        if (!work) return void(running.reset());
        detach([running, work = std::move(work), hold = std::move(job.hold)] {
            running->failure = failureOf([&] { running->finish = work(running->task); });
            running->isOver = true;
        });
    });
    if (!running || life.expired()) return;
    if (failure) {
        slices_.clear();
        running->failure = failure;
        running->isOver = true;
    }
    running_ = std::move(running);
    onFailure_ = std::move(job.onFailure);
    toldProgress_ = 0;
    clock_delay(clock_, slices_.empty() ? kPollMilliseconds : kSliceMilliseconds);
}

void Jobs::fail(const std::string& message,
                Finish onFailure) {  // NOLINT(performance-unnecessary-value-param)
    owner_.complain(message);
    if (onFailure) failureOf(onFailure);
}

void Jobs::poll() {
    const std::weak_ptr<int> life = life_;
    while (!running_ && !waiting_.empty()) {
        Job job = std::move(waiting_.front());
        waiting_.pop_front();
        launch(std::move(job));
        if (life.expired() || running_) return;
    }
    if (!running_) return;
    clock_delay(clock_, slices_.empty() ? kPollMilliseconds : kSliceMilliseconds);
    if (!slices_.empty() && !(running_->isOver && running_->failure)) {
        const auto failure = failureOf([&] {
            if (slices_.front()()) slices_.pop_front();
        });
        if (failure) stop(), fail(*failure, std::move(onFailure_));
        return;
    }
    if (!running_->isOver) {
        const float progress = running_->task.progress;
        if (onProgress && std::exchange(toldProgress_, progress) != progress)
            failureOf([&] { onProgress(progress); });
        return;
    }
    slices_.clear();
    std::shared_ptr<Running> over = std::move(running_);
    Finish onFailure = std::move(onFailure_);
    for (const std::string& warning : over->task.warnings) owner_.complain("warning: " + warning);
    const auto failure = over->failure || !over->finish ? over->failure : failureOf(over->finish);
    discard(std::move(over));
    if (failure && !life.expired()) fail(*failure, std::move(onFailure));
}

}  // namespace wellenwerk::pd
