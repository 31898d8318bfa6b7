// Networks of masses, for the hosts: the messages and the engine are compiled once, behind these functions.
// None of them allocates.
#pragma once

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks {

/// Obeys one message, or gives the host one line that says why not.
void apply(const Model& model, Host& host, const char* selector, Span<const Atom> atoms = {});

/// One guarded step of a control object, as `bang` makes it. A fault is a warning, and comes only once.
Fault step(const Model& model) noexcept;
/// A block of guarded steps of a signal object, likewise. It writes every output.
Fault run(const Model& model, const Signals& signals) noexcept;

/// The steps without their guard.
void stepUnguarded(const Model& model) noexcept;
void runUnguarded(const Model& model, const Signals& signals) noexcept;
/// Brings the model's arrays up to date with what the steps keep in its plan.
void settle(const Model& model) noexcept;

}  // namespace wellenwerk::networks
