// Pd's job queue. This file stands in for the four functions of Pd that it calls.
#include "pd/jobs.hpp"

#include <boost/test/unit_test.hpp>
#include <future>
#include <thread>

struct _clock {  // NOLINT(bugprone-reserved-identifier): Pd's name
    void* owner;
    t_method tick;
};

namespace {

t_clock* due = nullptr;
int complaints = 0;

void tick() {
    std::this_thread::yield();
    if (t_clock* clock = std::exchange(due, nullptr))
        reinterpret_cast<void (*)(void*)>(clock->tick)(clock->owner);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
t_clock* clock_new(void* owner, t_method method) { return new _clock{owner, method}; }
void clock_delay(t_clock* clock, double) { due = clock; }
void clock_free(t_clock* clock) {
    due = nullptr;
    delete clock;
}
void pd_error(const void*, const char*, ...) { ++complaints; }
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

using namespace wellenwerk::pd;

BOOST_AUTO_TEST_CASE(jobs_hand_over_results_and_failures_in_order) {
    Jobs jobs({nullptr, "object"});
    jobs.onProgress = [](float) {};
    std::string story;
    for (const char letter : std::string("abXcd")) {
        const Jobs::Work work = [&story, letter](Task& task) -> Jobs::Finish {
            task.progress = 0.5f;
            if (letter == 'X') throw std::runtime_error("it fails");
            return [&story, result = std::string(1, letter)] { story += result; };
        };
        jobs.add([work] { return Jobs::Work(work); }, [&story] { story += '!'; });
    }
    while (due) tick();
    BOOST_TEST(story == "ab!cd");
    BOOST_TEST(complaints == 1);
}

BOOST_AUTO_TEST_CASE(a_job_outlives_its_object_and_never_finishes) {
    auto end = std::make_shared<std::promise<void>>();
    const std::future<void> ended = end->get_future();
    bool hasFinished = false;
    {
        Jobs jobs({nullptr, "object"});
        jobs.add([&] {
            return [end, &hasFinished](Task& task) {
                while (!task.isCancelled) std::this_thread::yield();
                end->set_value_at_thread_exit();
                return [&hasFinished] { hasFinished = true; };
            };
        });
        tick();
    }
    ended.wait();
    tick();
    BOOST_TEST(!hasFinished);
}
