#include <cmath>
#include <wellenwerk/dsp/quarter_sine.hpp>

int main() {
    const double half = wellenwerk::dsp::quarterSine(1.0 / 3);  // the sine of 30 degrees
    return std::abs(half - 0.5) < 1e-12 ? 0 : 1;
}
