// Adaptive peak picking, on a curve of about 100 frames a second.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <numeric>
#include <vector>

namespace wellenwerk::turntable::onsets {

/// The frames within `reach` of one.
class Neighbours {
public:
    Neighbours(const std::vector<float>& curve, int frame, int reach)
        : first_(curve.data() + std::max(0, frame - reach)),
          end_(curve.data() + std::min(static_cast<int>(curve.size()), frame + reach + 1)) {}

    float most() const { return *std::max_element(first_, end_); }
    float mean() const { return std::accumulate(first_, end_, 0.0f) / static_cast<float>(end_ - first_); }

private:
    const float* first_;
    const float* end_;
};

/// The frames that are highest within 20 ms, and stand out by `margin` from the mean of the 100 ms on either
/// side. Notes waver and start less cleanly than drums: as `pitched` goes from 0 to 1, the margin triples,
/// and a peak must be highest within 70 ms.
inline std::vector<int> pickPeaks(const std::vector<float>& curve, const std::vector<float>& pitched,
                                  float margin) {
    std::vector<int> peaks;
    for (int frame = 0; frame < static_cast<int>(curve.size()); ++frame) {
        const float height = curve[frame];
        const float least = margin * (1 + 2 * pitched[frame]);
        const int reach = 2 + static_cast<int>(5 * pitched[frame]);
        if (height <= least || height < Neighbours(curve, frame, reach).most()) continue;
        if (height > Neighbours(curve, frame, 10).mean() + least) peaks.push_back(frame);
    }
    return peaks;
}

}  // namespace wellenwerk::turntable::onsets
