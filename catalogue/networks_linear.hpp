#pragma once

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks {

/// Runs the block if the model makes a `LinearNet`, and tells whether it did.
bool runIfLinear(const Model& model, const Signals& signals) noexcept;

}  // namespace wellenwerk::networks
