// Plays a basin as a membrane, with the runner's settings.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/membrane.hpp"
#include "wellenwerk/water/run_table.hpp"
#include "wellenwerk/water/terrain.hpp"

namespace wellenwerk::water {

class MembraneMode : RunTable {
public:
    MembraneMode(double sampleRate, Arena& arena) noexcept : membrane_(sampleRate, arena) {}

    const Membrane& membrane() const noexcept { return membrane_; }
    void stop() noexcept {
        membrane_.clear();
        untilTick_ = 0;
    }

    /// Writes the block's output. Every stone in the basin's queue strikes on its own sample. The settings
    /// are read on a clock of its own, and the tuning also for each stone.
    void play(const Basin& basin, const Block& block) noexcept {
        for (int from = 0; from < block.frames;) {
            if (untilTick_ == 0) tick(basin, block, from);
            const std::uint32_t time = block.time + static_cast<std::uint32_t>(from);
            basin.takeStones(time, [&](float x, float y, float force) {
                tune(block, from);
                membrane_.strike({boundedShare(x), boundedShare(y)}, boundedHeight(force),
                                 block[StoneSize][from] / Membrane::kSide);
            });
            const int count = basin.framesToStone(time, std::min(untilTick_, block.frames - from));
            membrane_.play(block.audio(In) + from, driven_, heard_, block.out() + from, count);
            from += count;
            untilTick_ -= count;
        }
        std::transform(block.out(), block.out() + block.frames, block.out(), limited);
        if (!membrane_.isResting()) basin.header().isMoving = 1;
    }

private:
    static constexpr float kLeastDullness = 0.1f;
    static constexpr float kFingerLoss = 2000;  // nepers per second, under a press of 1
    static constexpr float kFingerRadius = 0.12f;
    static constexpr int kFramesPerLook = 2048;  // users may paint on the tables

    /// Untouched up to ±1, and never past ±2.
    static float limited(float x) noexcept {
        return std::abs(x) <= 1 ? x : std::copysign(2 - 1 / std::abs(x), x);
    }

    void tick(const Basin& basin, const Block& block, int frame) noexcept {
        untilTick_ = Membrane::kGlideFrames;
        shape(basin, block, frame);
        tune(block, frame);
        driven_ = {block[X][frame], block[Y][frame]};
        heard_ = {block[PickX][frame], block[PickY][frame]};
    }

    void tune(const Block& block, int frame) noexcept {
        // Per step of the springs, damping takes half its value from an amplitude.
        const double decay =
            2 * std::log(1000.0) / (kStepsPerSecond * std::max(block[Damping][frame], 1e-9f));
        membrane_.tune({block[Pitch][frame], static_cast<float>(decay),
                        kLeastDullness + 10 * block[LinkDamping][frame]});
    }

    void shape(const Basin& basin, const Block& block, int frame) noexcept {
        const Storage &mask = block.storage(Mask), &stiffness = block.storage(StiffnessMap),
                      &damping = block.storage(DampingMap);
        const bool hasTables = !mask.empty() || !stiffness.empty() || !damping.empty();
        const Basin::Size size = basin.spareSize();
        const float press = std::abs(block[Press][frame]), fingerX = block[FingerX][frame],
                    fingerY = block[FingerY][frame];
        const std::array<float, 6> form{static_cast<float>(size.width),
                                        static_cast<float>(size.height),
                                        hasTables ? 1.0f : 0.0f,
                                        press,
                                        press * fingerX,
                                        press * fingerY};
        untilLook_ = std::max(0, untilLook_ - Membrane::kGlideFrames);
        if (form == form_ && (!hasTables || untilLook_ > 0)) return;
        form_ = form;
        untilLook_ = kFramesPerLook;
        const auto width = static_cast<int>(block[MaskWidth][frame]);
        membrane_.shape(size.width, size.height, [&](Membrane::Place place) {
            const auto read = [&](const Storage& table, float usual) {
                return Terrain::valueAt(table, width, usual, place.x, place.y);
            };
            const float dx = (place.x - fingerX) / kFingerRadius, dy = (place.y - fingerY) / kFingerRadius;
            const float touch = press * std::max(0.0f, 1 - dx * dx - dy * dy);
            return std::array{
                read(mask, 1) >= 0.5f ? read(stiffness, 1) : 0,
                static_cast<float>(kStepsPerSecond / 2) * read(damping, 0) + kFingerLoss * touch};
        });
    }

    Membrane membrane_;
    std::array<float, 6> form_{};
    Membrane::Place driven_;
    Membrane::Place heard_;
    int untilTick_ = 0;
    int untilLook_ = 0;
};

/// A membrane's heights at one instant, for the basin's readers and views.
class MembranePicture {
public:
    void take(const Membrane& membrane) noexcept {
        const Surface to = Surface::on(heights_.data(), membrane.columns(), membrane.rows());
        for (int y = 0; y < to.height; ++y) std::copy_n(membrane.row(y), to.width, to.row(y));
        columns_ = to.width;
        rows_ = to.height;
    }

    /// Stretches it over these rows of `to`.
    void draw(const Surface& to, int top, int bottom) noexcept {
        const Surface from = Surface::on(heights_.data(), columns_, rows_);
        const float spacing = static_cast<float>(columns_) / static_cast<float>(to.width);
        std::array<float, Membrane::kSide + 2> line{};  // with the rim at both ends
        for (int y = top; y < bottom; ++y) {
            const float down = Surface::placeOf(y, to.height);
            for (int x = 0; x < columns_; ++x) line[x + 1] = from.at(Surface::placeOf(x, columns_), down);
            float* row = to.row(y);
            for (int x = 0; x < to.width; ++x) {
                const float across = (static_cast<float>(x) + 0.5f) * spacing + 0.5f;
                const auto left = static_cast<int>(across);
                row[x] = line[left] + (across - static_cast<float>(left)) * (line[left + 1] - line[left]);
            }
            std::fill(row + to.width, row + to.stride(), 0.0f);
        }
    }

private:
    std::array<float, Surface::floatsFor(Membrane::kSide, Membrane::kSide)> heights_{};
    int columns_ = 1;
    int rows_ = 1;
};

}  // namespace wellenwerk::water
