// Looks a direction up in a pattern, at a cost that does not grow with the pattern. Nothing here allocates.
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/pattern_store.hpp"

namespace wellenwerk::directivity {

class PatternSampler {
public:
    using Kind = PatternStore::Kind;

    /// Call it before `sample`, and again whenever the store's stamp has changed.
    void adopt(const PatternStore& store) noexcept {
        face_ = 0;
        if (store.kind() != Kind::Peaking) return;
        std::array<Position, kMaxMicrophones> positions{};
        for (int i = 0; i < store.rows(); ++i) {
            const float* row = store.row(i);
            positions[i] = {bounded(row[0], -360, 360), bounded(row[1], -360, 360), 1};
            for (int k = 0; k < kPeaks; ++k) {
                peaks_[i][k] = std::log2(bounded(row[2 + k], 10, 40000));
                peaks_[i][kPeaks + k] = bounded(row[2 + kPeaks + k], 0.1f, 120);
                peaks_[i][2 * kPeaks + k] = bounded(row[2 + 2 * kPeaks + k], -60, 60);
            }
        }
        if (store.rows() == 1) positions[1] = positions[0], peaks_[1] = peaks_[0];
        layout_.assign({positions.data(), std::max(store.rows(), 2)});
    }

    void sample(const PatternStore& store, const Direction& to, FilterSetting& setting) noexcept {
        switch (store.kind()) {
            case Kind::FirstOrder:
                setting.gain = 1 + bounded(*store.row(0), 0, 1) * (to.x - 1);
                return;
            case Kind::Peaking:
                return blendPeaks(to, setting);
            case Kind::Axial:
                return blend(store, alongAxis(store, to), setting);
            case Kind::Net:
                return blend(store, inTriangle(store, to), setting);
            case Kind::None:
                return;
        }
    }

private:
    struct Shares {
        std::array<int, 3> rows{};
        std::array<float, 3> weights{1, 0, 0};
    };

    static float bounded(float value, float least, float most) noexcept {
        return PatternStore::bounded(value, least, most);
    }

    void blendPeaks(const Direction& to, FilterSetting& setting) const noexcept {
        PerMicrophone weights;
        layout_.weigh(to, weights);
        std::array<base::Floats4, 3> sums{};
        for (int i = 0; i < layout_.size(); ++i) {
            for (std::size_t k = 0; k < 3; ++k) sums[k] += weights[i] * base::load(&peaks_[i][k * kPeaks]);
        }
        std::memcpy(setting.values.data(), sums.data(), sizeof sums);
        setting.gain = 1;
    }

    static Shares alongAxis(const PatternStore& store, Direction to) noexcept {
        const int last = store.rows() - 1;
        const auto place = static_cast<float>(std::atan2(std::hypot(to.y, to.z), to.x) / kPi * last);
        const int row = PatternStore::index(place, store.rows());
        const float part = place - static_cast<float>(row);
        return {{row, std::min(row + 1, last), row}, {1 - part, part, 0}};
    }

    /// Walks from the last triangle towards the direction. The weights are barycentric.
    Shares inTriangle(const PatternStore& store, Direction to) noexcept {
        constexpr int kMostSteps = 2048;
        Shares shares;
        std::array<double, 3> sides{};
        for (int step = 0; step < kMostSteps; ++step) {
            const float* face = store.face(std::min(face_, store.faces() - 1));
            for (int i = 0; i < 3; ++i) shares.rows[i] = PatternStore::index(face[i], store.rows());
            for (int i = 0; i < 3; ++i) {
                const float* a = store.row(shares.rows[i]) + 1 + kBankSize;
                const float* b = store.row(shares.rows[(i + 1) % 3]) + 1 + kBankSize;
                sides[i] = to.x * (double{a[1]} * b[2] - double{a[2]} * b[1]) +
                           to.y * (double{a[2]} * b[0] - double{a[0]} * b[2]) +
                           to.z * (double{a[0]} * b[1] - double{a[1]} * b[0]);
            }
            const auto edge = std::min_element(sides.begin(), sides.end()) - sides.begin();
            if (!(sides[edge] < -1e-12)) break;
            face_ = PatternStore::index(face[3 + edge], store.faces());
        }
        for (double& side : sides) side = std::max(side, 0.0);
        const double total = sides[0] + sides[1] + sides[2];
        if (!(total > 0)) return shares;
        for (int i = 0; i < 3; ++i) shares.weights[(i + 2) % 3] = static_cast<float>(sides[i] / total);
        return shares;
    }

    static void blend(const PatternStore& store, const Shares& shares, FilterSetting& setting) noexcept {
        const float *a = store.row(shares.rows[0]), *b = store.row(shares.rows[1]),
                    *c = store.row(shares.rows[2]);
        const auto [u, v, w] = shares.weights;
        setting.gain =
            std::exp(bounded(u * a[0] + v * b[0] + w * c[0], kLeastGain, kMostGain) * kNepersPerDecibel);
        for (int i = 1; i <= kBankSize; ++i) {
            setting.values[i - 1] =
                bounded(u * a[i] + v * b[i] + w * c[i], -kMostFilterGain, kMostFilterGain);
        }
    }

    Layout layout_;
    std::array<std::array<float, PatternStore::kPeakValues>, kMaxMicrophones> peaks_{};
    int face_ = 0;
};

}  // namespace wellenwerk::directivity
