// An object's slow work: one job after the other, each on a thread, while a clock polls for its end.
// job_order.hpp makes such work of a job's table.
#pragma once

#include <deque>

#include "box.hpp"
#include "wellenwerk/support/job_call.hpp"

namespace wellenwerk::pd {

/// What a job's thread shares with its object. Pd's window shows its warnings when it is over.
using Task = JobCall;

/// Lets go of it on another thread: freeing a long sound takes the system many blocks.
void discard(std::shared_ptr<void> memory) noexcept;

class Jobs {
public:
    /// Runs on Pd's thread, and only if the object still exists. What it has captured is discarded.
    using Finish = std::function<void()>;
    /// Runs on its own thread. It owns what it uses, and calls neither Pd nor the object.
    using Work = std::function<Finish(Task&)>;
    /// Runs on Pd's thread when the job's turn has come. It may return no work.
    using Start = std::function<Work()>;
    /// A small part of a long task on Pd's thread. It returns whether that is done, and uses no outlet.
    using Slice = std::function<bool()>;

    explicit Jobs(Owner owner);
    /// Drops the waiting jobs. It cancels the running one, unless that has a hold, and does not wait.
    /// If a job with a hold is lost, it says so.
    ~Jobs();
    Jobs(const Jobs&) = delete;
    Jobs& operator=(const Jobs&) = delete;

    /// An exception from any part of the job becomes one message, followed by `onFailure`. With a `hold`
    /// from holdQuitting(), this job and those before it are done even if Pd quits first.
    void add(Start start, Finish onFailure = {}, std::shared_ptr<void> hold = {});
    /// Runs `action` after the jobs so far: at once, if there are none.
    void then(Finish action);
    /// For a Start to call. Beside its work, `slice` runs about once in each block until it is done.
    void inSlices(Slice slice) { slices_.push_back(std::move(slice)); }
    void cancel();
    /// It expires with the object, which the patch may delete in answer to anything from an outlet.
    std::weak_ptr<void> life() const { return life_; }

    std::function<void(float)> onProgress;

private:
    struct Job {
        Start start;
        Finish onFailure;
        std::shared_ptr<void> hold;
    };
    struct Running;

    static void pollThoseThatHold();
    bool holds() const;
    void launch(Job job);
    void poll();
    void stop();
    void fail(const std::string& message, Finish onFailure);

    Owner owner_;
    t_clock* clock_;
    std::deque<Job> waiting_;
    std::shared_ptr<Running> running_;
    std::deque<Slice> slices_;
    Finish onFailure_;
    float toldProgress_ = 0;
    std::shared_ptr<int> life_ = std::make_shared<int>();
};

}  // namespace wellenwerk::pd
