#include "networks.hpp"
#include "wellenwerk/networks/plain_step.hpp"

namespace wellenwerk::networks {

void stepUnguarded(const Model& model) noexcept { plainStep(model); }

void runUnguarded(const Model& model, const Signals& signals) noexcept { plainRun(model, signals); }

void settle(const Model&) noexcept {}

}  // namespace wellenwerk::networks
