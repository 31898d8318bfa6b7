// A basin's newest heights, on a grid of the reader's choice.
#pragma once

#include <vector>

#include "../reference.hpp"
#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::pd {

class Heights {
public:
    /// One value for each mass, or fewer if a side would have more than `most`. A picture needs two.
    void readWithin(t_symbol* name, int most, int least = 2) {
        const water::Basin basin = find(name);
        if (!basin) return values_.clear();
        const int longer = std::max({basin.width(), basin.height(), most});
        read(name, std::max(least, basin.width() * most / longer),
             std::max(least, basin.height() * most / longer));
    }

    /// Each value is that of the mass in the middle of its cell: a mean would cancel the ripples.
    void read(t_symbol* name, int columns, int rows) {
        values_.clear();
        const water::Basin basin = find(name);
        if (!basin) return;
        const water::Snapshot from = basin.snapshot();
        aspect_ = static_cast<double>(basin.width()) / basin.height();
        columns_ = columns;
        rows_ = rows;
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column) {
                values_.push_back(from.at((2 * column + 1) * from.width / (2 * columns),
                                          (2 * row + 1) * from.height / (2 * rows)));
            }
        }
    }

    bool empty() const noexcept { return values_.empty(); }
    int columns() const noexcept { return columns_; }
    int rows() const noexcept { return rows_; }
    /// The basin's width over its height.
    double aspect() const noexcept { return aspect_; }
    /// Beyond the rim, the rim's height.
    double at(int column, int row) const noexcept {
        return values_[std::clamp(row, 0, rows_ - 1) * columns_ + std::clamp(column, 0, columns_ - 1)];
    }

private:
    static water::Basin find(t_symbol* name) noexcept {
        return water::Basin(name ? findStore(Holds::Basin, name) : Storage{});
    }

    std::vector<float> values_;
    int columns_ = 2;
    int rows_ = 2;
    double aspect_ = 1;
};

}  // namespace wellenwerk::pd
