#pragma once
// IWYU pragma: private

#include <cstdint>

namespace wellenwerk::networks {

/// Integers that are kept among a model's floats.
using Word [[gnu::may_alias]] = std::int32_t;
using HalfWord [[gnu::may_alias]] = std::uint16_t;

}  // namespace wellenwerk::networks
