// The laws of laws.hpp, a vector of masses or links at a time. Each does the same arithmetic in the same
// order.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/laws.hpp"
#include "wellenwerk/networks/word.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::networks {

/// Links of one kind and one range, from the masses `first`, `first` + 1 … to those `offset` further on.
struct [[gnu::may_alias]] BandShape {
    LinkKind kind;  ///< `Linear`, or `Spring` with a power of 1.
    std::int32_t offset, first, count;
    float sign;  ///< -1 if the links' first ends are the further masses.
    float shortest, longest;
};

/// The arrays are by mass, padded to whole vectors, and zero where a mass has no link.
struct Band {
    BandShape shape;
    float *stiffness, *damping, *rest, *previous, *tension;
    Word* link;  ///< Its number, plus 1.
};

/// Keeps the plain law out of the kernels, and so the same on every instruction set.
/// With the dimensions known, it has no loops.
template <int Dimensions>
[[gnu::noinline, gnu::flatten]] void oneLinkForce(const Model& model, int i) noexcept {
    if (model.dimensions() == Dimensions) linkForce(model, i);
}

}  // namespace wellenwerk::networks

#define WELLENWERK_KERNEL "wellenwerk/networks/vector_laws_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
