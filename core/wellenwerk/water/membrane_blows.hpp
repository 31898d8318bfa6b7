// What forces and a moving mask do to a membrane.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/forces.hpp"
#include "wellenwerk/water/membrane.hpp"
#include "wellenwerk/water/shore.hpp"

namespace wellenwerk::water {

/// Each change strikes the membrane where it happens. A steady load would put an offset on the sound.
class MembraneBlows {
public:
    /// The next look takes things as it finds them.
    void forget() noexcept { columns_ = 0; }

    /// Call it at a steady rate, on a membrane that is shaped and tuned.
    void look(const Basin& basin, const Block& block, Membrane& membrane) noexcept {
        const bool isKnown = columns_ == membrane.columns() && rows_ == membrane.rows();
        columns_ = membrane.columns();
        rows_ = membrane.rows();
        feelForces(ForcePictures(basin, block), membrane, isKnown);
        feelMask(block.storage(RunTable::Mask), static_cast<int>(block[RunTable::MaskWidth][0]), membrane,
                 isKnown);
    }

private:
    using Plane = std::array<float, Surface::floatsFor(Membrane::kSide, Membrane::kSide)>;
    static constexpr int kTaps = 4;
    static constexpr float kForceBlow = 0.1f, kShoreBlow = 0.1f;

    Surface on(Plane& plane) const noexcept { return Surface::on(plane.data(), columns_, rows_); }
    template <class Visit>
    void forEach(Visit visit) const noexcept {
        for (int y = 0; y < rows_; ++y) {
            for (int x = 0; x < columns_; ++x) visit(x, y);
        }
    }

    void feelForces(const ForcePictures& pictures, Membrane& membrane, bool isKnown) noexcept {
        const bool wasLoaded = std::exchange(isLoaded_, !pictures.empty());
        if (!isLoaded_ && !wasLoaded) return;
        Plane fresh{};
        const Surface now = on(fresh), before = on(load_);
        for (int y = 0; y < rows_; ++y) pictures.readRow(now, y, kTaps);
        double sum = 0;
        forEach([&](int x, int y) { sum += now.row(y)[x]; });
        const auto mean = static_cast<float>(sum / (columns_ * rows_));
        forEach([&](int x, int y) {
            now.row(y)[x] -= mean;
            if (isKnown) membrane.nudge(x, y, kForceBlow * (now.row(y)[x] - before.row(y)[x]));
        });
        load_ = fresh;
    }

    void feelMask(const Storage& mask, int width, Membrane& membrane, bool isKnown) noexcept {
        const std::array<std::int64_t, 2> shape{mask.empty() ? 0 : mask.frames, width};
        isKnown &= std::exchange(maskShape_, shape) == shape;
        if (mask.empty()) return;
        const Surface states = on(shores_);
        forEach([&](int x, int y) {
            const Membrane::Place place = membrane.placeOf(x, y);
            const bool isOpen = Terrain::valueAt(mask, width, 1, place.x, place.y) >= 0.5f;
            float& state = states.row(y)[x];
            state = shore::after(isKnown ? state : static_cast<float>(isOpen), isOpen);
        });
        forEach([&](int x, int y) { membrane.nudge(x, y, kShoreBlow * shore::displaced(states, x, y)); });
    }

    Plane load_{};
    Plane shores_{};
    std::array<std::int64_t, 2> maskShape_{};
    int columns_ = 0;
    int rows_ = 0;
    bool isLoaded_ = false;
};

}  // namespace wellenwerk::water
