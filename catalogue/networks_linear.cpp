#include "networks_linear.hpp"

#include "networks.hpp"
#include "wellenwerk/networks/linear_run.hpp"

namespace wellenwerk::networks {

bool runIfLinear(const Model& model, const Signals& signals) noexcept {
    const LinearRunner runner(model, signals);
    if (!runner.isFitNow()) return false;
    if (runner.run()) return true;
    if (LinearPlanner planner(model); planner.isPossible()) {
        settle(model);
        if (planner.make() && runner.run()) return true;
    }
    Plan(model).markNotLinear();
    return false;
}

}  // namespace wellenwerk::networks
