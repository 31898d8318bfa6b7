#pragma once
// IWYU pragma: private

#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::water {

/// Keeps a user's table at the basin's newest step. A step is copied at once, so no reader finds two in it.
class HeightsTable {
public:
    /// It may be another basin.
    void outdate() noexcept { slot_ = -1; }

    void update(const Basin& basin, const Storage& table) noexcept {
        const bool isSame = table.data == data_ && table.frames == frames_;
        if (isSame && slot_ == basin.newest()) return;
        if (!isSame) written_ = 0;
        data_ = table.data;
        frames_ = table.frames;
        slot_ = basin.newest();
        const Surface from = basin.surface(slot_);
        const std::int64_t masses = std::int64_t{from.width} * from.height;
        if (table.empty() || masses > table.frames) return;
        if (table.isDouble) {
            copy(from, static_cast<double*>(table.data), table.stride);
        } else {
            copy(from, static_cast<float*>(table.data), table.stride);
        }
        written_ = masses;
    }

private:
    /// What a larger basin left behind it becomes 0.
    template <class Sample>
    void copy(const Surface& from, Sample* to, std::ptrdiff_t stride) const noexcept {
        std::int64_t at = 0;
        for (int y = 0; y < from.height; ++y) {
            const float* row = from.row(y);
            for (int x = 0; x < from.width; ++x) to[stride * at++] = row[x];
        }
        for (; at < written_; ++at) to[stride * at] = 0;
    }

    const void* data_ = nullptr;  // only compared
    std::int64_t frames_ = 0;
    std::int64_t written_ = 0;
    int slot_ = -1;
};

}  // namespace wellenwerk::water
