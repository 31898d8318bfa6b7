#include "networks.hpp"
#include "networks_linear.hpp"
#include "wellenwerk/networks/vector_step.hpp"

namespace wellenwerk::networks {

void stepUnguarded(const Model& model) noexcept { VectorStepper(model).step(); }

void runUnguarded(const Model& model, const Signals& signals) noexcept {
    if (!runIfLinear(model, signals)) VectorStepper(model).run(signals);
}

void settle(const Model& model) noexcept { settleLinks(model); }

}  // namespace wellenwerk::networks
