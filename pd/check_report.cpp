// [wellenwerk_check_report], inside the abstraction [wellenwerk_check]: runs the self-test on the number that
// the abstraction has heard. It says "started" at once, and at the end "passed" with 1 or 0.
#include "adapter.hpp"
#include "check/check.hpp"
#include "job_order.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using check::Check;

std::string hostName() {
    int major = 0, minor = 0, bugfix = 0;
    sys_getversion(&major, &minor, &bugfix);
    return "Pd " + std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(bugfix) +
           (sizeof(t_float) == sizeof(float) ? "" : " in double precision");
}

class CheckReport {
public:
    CheckReport(Box<CheckReport, int>& box, Owner owner, const int&, Atoms)
        : outlet_(outlet_new(&box.header, &s_anything)), jobs_(std::move(owner)) {}

    void receive(t_symbol*, Atoms atoms) {
        JobOrder order(Check::name);
        order.inputs[Check::Host] = hostName();
        order.inputs[Check::BlockSize] = sys_getblksize();
        if (pd_getdspstate()) order.inputs[Check::Heard] = numberAt(atoms, 0);
        jobs_.add([this, order] {
            return order.start(jobs_,
                               [this](Values& results) { return [this, &results] { tell(results); }; });
        });
        say(outlet_, "started");
    }

    static State state() { return {}; }
    void silence() { jobs_.cancel(); }

private:
    void tell(const Values& results) {
        for (const std::string& line : results[Check::Lines].texts) post("%s", line.c_str());
        say(outlet_, "passed", {results[Check::Passed].number()});
    }

    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace

void defineCheckReport() {
    static constexpr int kNoType = 0;
    Box<CheckReport, int>::define("wellenwerk_check_report", kNoType);
}

}  // namespace wellenwerk::pd
