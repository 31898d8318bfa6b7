// The settings of the show, for both hosts. Pd's names are these in lower case.
#pragma once
// IWYU pragma: private

#include <array>

#include "wellenwerk/support/span.hpp"

namespace wellenwerk::show {

struct Key {
    enum Type { Numbers, Whole, Choice, Path, Texts };
    enum Use {
        Look,     ///< It goes to the pages, and is kept for next time.
        Control,  ///< It goes to the pages.
        Host,     ///< The pages never see it.
    };

    const char* name;
    Type type;
    Use use;
    int count = 1;  ///< Of its numbers.
    double least = 0;
    double most = 1;
    std::array<double, 4> initial{};
    Span<const char* const> choices{};
};

inline constexpr int kMostPadSide = 64;
inline constexpr std::array kViews{"above", "perspective", "light"};

inline constexpr std::array kKeys{
    Key{"view", Key::Choice, Key::Look, 1, 0, 0, {}, kViews},
    Key{"waterColor", Key::Numbers, Key::Look, 3, 0, 1, {0.2, 0.7, 0.86}},
    Key{"floorColor", Key::Numbers, Key::Look, 3, 0, 1, {0.86, 0.9, 0.88}},
    Key{"skyColor", Key::Numbers, Key::Look, 3, 0, 1, {0.45, 0.65, 0.95}},
    Key{"lightColor", Key::Numbers, Key::Look, 3, 0, 1, {1, 0.96, 0.88}},
    Key{"landColor", Key::Numbers, Key::Look, 3, 0, 1, {0.8, 0.74, 0.64}},
    Key{"lightAzimuth", Key::Numbers, Key::Look, 1, -360, 360, {315}},
    Key{"lightElevation", Key::Numbers, Key::Look, 1, 5, 90, {60}},
    Key{"cameraAzimuth", Key::Numbers, Key::Look, 1, -360, 360, {12}},
    Key{"cameraElevation", Key::Numbers, Key::Look, 1, 5, 90, {40}},
    Key{"depth", Key::Numbers, Key::Look, 1, 0.01, 1, {0.12}},
    Key{"relief", Key::Numbers, Key::Look, 1, 0, 100, {1}},
    Key{"caustics", Key::Numbers, Key::Look, 1, 0, 2, {1}},
    Key{"floor", Key::Path, Key::Look},
    Key{"sensitivity", Key::Numbers, Key::Look, 1, 0, 100, {1}},
    Key{"mirror", Key::Whole, Key::Look, 1, 0, 1, {1}},
    Key{"region", Key::Numbers, Key::Look, 4, 0, 1, {0, 0, 1, 1}},
    Key{"camera", Key::Whole, Key::Control},
    Key{"force", Key::Numbers, Key::Control, 1, -100, 100, {1}},
    Key{"padColumns", Key::Whole, Key::Control, 1, 0, kMostPadSide},
    Key{"padRows", Key::Whole, Key::Control, 1, 0, kMostPadSide},
    Key{"padLabels", Key::Texts, Key::Control},
    Key{"padLowest", Key::Whole, Key::Host, 1, 0, 127},
    Key{"press", Key::Numbers, Key::Host, 1, -100, 100, {0.3}},
    Key{"port", Key::Whole, Key::Host, 1, 0, 65535},
    Key{"network", Key::Whole, Key::Host},
    Key{"browser", Key::Whole, Key::Host, 1, 0, 1, {1}},
};

}  // namespace wellenwerk::show
