#pragma once
// IWYU pragma: private

namespace wellenwerk {

/// On a picture, or on the water.
struct Point {
    double x = 0;
    double y = 0;  ///< Downward.
};

}  // namespace wellenwerk
