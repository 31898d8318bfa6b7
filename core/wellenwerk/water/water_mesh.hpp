// The store that holds a basin.
#pragma once

#include "wellenwerk/support/store_type.hpp"
#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::water {

struct WaterMesh {
    static constexpr std::array params{
        param::fixed("maxWidth", 32, 1, kMaxSide, "masses", "the most from left to right").whole(),
        param::fixed("maxHeight", 32, 1, kMaxSide, "masses", "the most rows").whole(),
    };
    WELLENWERK_ENUM(Id, params, MaxWidth, MaxHeight);

    static std::int64_t size(const Setup& setup) noexcept {
        return Basin::wordsFor(setup.count(MaxWidth), setup.count(MaxHeight));
    }
    static void format(const Setup& setup, float* words) noexcept {
        Basin::format(words, setup.count(MaxWidth), setup.count(MaxHeight));
    }
};

inline constexpr StoreType waterMesh{"WaterMesh", "a basin that any number of voices share",
                                     WaterMesh::params, WaterMesh::size, WaterMesh::format};

}  // namespace wellenwerk::water
