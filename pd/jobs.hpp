// An object's slow work: one job after the other, each on a thread, while a clock polls for its end.
#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <functional>
#include <vector>

#include "box.hpp"

namespace wellenwerk::pd {

/// What a job's thread shares with its object.
struct Task {
    std::atomic<bool> isCancelled{false};
    std::atomic<float> progress{0};  ///< From 0 to 1.
    /// The job's thread alone touches them until it is over. Then Pd's window shows them.
    std::vector<std::string> warnings;

    void warn(const std::string& text) {
        if (std::find(warnings.begin(), warnings.end(), text) == warnings.end()) warnings.push_back(text);
    }
};

class Jobs {
public:
    /// Runs on Pd's thread, and only if the object still exists.
    using Finish = std::function<void()>;
    /// Runs on its own thread. It owns what it uses, and calls neither Pd nor the object.
    using Work = std::function<Finish(Task&)>;
    /// Runs on Pd's thread when the job's turn has come. It may return no work.
    using Start = std::function<Work()>;

    explicit Jobs(Owner owner);
    /// Cancels the running job without waiting for it, and drops the others.
    ~Jobs();
    Jobs(const Jobs&) = delete;
    Jobs& operator=(const Jobs&) = delete;

    /// An exception from `start` or its work becomes one message, followed by `onFailure`.
    void add(Start start, Finish onFailure = {});
    /// Runs `action` after the jobs so far: at once, if there are none.
    void then(Finish action);
    void cancel();

    std::function<void(float)> onProgress;

private:
    struct Job {
        Start start;
        Finish onFailure;
    };
    struct Running;

    void launch(const Job& job);
    void poll();

    Owner owner_;
    t_clock* clock_;
    std::deque<Job> waiting_;
    std::shared_ptr<Running> running_;
    Finish onFailure_;
    float toldProgress_ = 0;
};

}  // namespace wellenwerk::pd
