// Plays a basin as a membrane, with the runner's settings.
#pragma once
// IWYU pragma: private

#include <optional>

#include "wellenwerk/water/membrane.hpp"
#include "wellenwerk/water/membrane_blows.hpp"
#include "wellenwerk/water/run_table.hpp"
#include "wellenwerk/water/terrain.hpp"

namespace wellenwerk::water {

/// Each runner on a basin has a membrane of its own, which starts with the motion of the one before. So the
/// two sides of a crossfade are in phase for as long as their settings agree.
class MembraneMode : RunTable {
public:
    MembraneMode(double sampleRate, Arena& arena) noexcept : membrane_(sampleRate, arena) {}

    const Membrane& membrane() const noexcept { return membrane_; }
    void stop() noexcept {
        membrane_.clear();
        untilTick_ = 0;
        waiting_ = 0;
        due_.reset();
        blows_.forget();
    }

    /// A stone for this membrane alone.
    void drop(const Basin::Stone& stone) noexcept {
        if (stone.force != 0 && waiting_ < Basin::kQueue) stones_[waiting_++] = stone;
    }

    /// Writes the block's output. Every stone, its own or the basin's, strikes on its own sample. The
    /// settings are read on a clock of its own, and the tuning also for each stone. Only the runner that
    /// steps the basin, the writer, changes it.
    void play(const Basin& basin, const Block& block, bool isWriter = true) noexcept {
        if (due_ != block.time) join(basin, block);
        due_ = block.time + static_cast<std::uint32_t>(block.frames);
        Basin::Header& header = basin.header();
        if (isWriter || size_.width == 0) size_ = basin.spareSize();
        if (header.logged - seen_ > Basin::kQueue) seen_ = header.logged - Basin::kQueue;
        while (seen_ != header.logged) drop(basin.logged(seen_++));
        for (int from = 0; from < block.frames;) {
            if (untilTick_ == 0) tick(basin, block, from);
            const int count = strike(block, from, std::min(untilTick_, block.frames - from));
            membrane_.play(block.audio(In) + from, driven_, heard_, block.out() + from, count);
            from += count;
            untilTick_ -= count;
        }
        std::transform(block.out(), block.out() + block.frames, block.out(), limited);
        if (!isWriter) return;
        basin.takeStones(*due_ - 1, [](float, float, float) {});
        membrane_.save(basin.skin());
        header.skinTime = *due_;
        if (!membrane_.isResting()) header.isMoving = 1;
    }

private:
    static constexpr float kLeastDullness = 0.1f;
    static constexpr float kFingerLoss = 2000;  // nepers per second, under a press of 1
    static constexpr float kFingerRadius = 0.12f;
    static constexpr int kFramesPerLook = 2048;  // users may paint on the tables
    static constexpr int kTicksPerBlow = 8;

    /// Untouched up to ±1, and never past ±2.
    static float limited(float x) noexcept {
        return std::abs(x) <= 1 ? x : std::copysign(2 - 1 / std::abs(x), x);
    }

    /// At its start or after a pause, it takes the stones that still wait, and a motion that is up to date.
    void join(const Basin& basin, const Block& block) noexcept {
        static_assert(Membrane::kSavedWords <= Basin::kSkinWords);
        const Basin::Header& header = basin.header();
        seen_ = header.logged - header.stones;
        if (header.skinTime != block.time) return;
        membrane_.restore(basin.skin(), {block[PickX][0], block[PickY][0]});
        form_ = {};
        untilTick_ = 0;
    }

    /// Lands the stones that are due at `frame`. Returns the frames to the next, or `most` if that is less.
    int strike(const Block& block, int frame, int most) noexcept {
        const std::uint32_t time = block.time + static_cast<std::uint32_t>(frame);
        const int count = std::exchange(waiting_, 0);
        for (int i = 0; i < count; ++i) {
            const Basin::Stone stone = stones_[i];
            if (stone.isAfter(time)) {
                stones_[waiting_++] = stone;
                most = std::min(most, static_cast<int>(stone.time - time));
                continue;
            }
            tune(block, frame);
            membrane_.strike({boundedShare(stone.x), boundedShare(stone.y)}, boundedHeight(stone.force),
                             block[StoneSize][frame] / Membrane::kSide);
        }
        return most;
    }

    void tick(const Basin& basin, const Block& block, int frame) noexcept {
        untilTick_ = Membrane::kGlideFrames;
        shape(basin, block, frame);
        tune(block, frame);
        if (ticks_++ % kTicksPerBlow == 0) blows_.look(basin, block, membrane_);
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
        const float press = std::abs(block[Press][frame]), fingerX = block[FingerX][frame],
                    fingerY = block[FingerY][frame];
        Form form{static_cast<float>(size_.width),
                  static_cast<float>(size_.height),
                  hasTables ? 1.0f : 0.0f,
                  press,
                  press * fingerX,
                  press * fingerY};
        std::array<Basin::Finger, Basin::kFingers> fingers{};
        std::size_t pressed = 0;
        for (int id = 0; id < Basin::kFingers; ++id) {
            const Basin::Finger finger = basin.finger(id);
            if (finger.press == 0) continue;
            const std::array<float, 4> words{finger.x, finger.y, finger.press, finger.size};
            std::copy(words.begin(), words.end(), &form[6 + 4 * pressed]);
            fingers[pressed++] = finger;
        }
        untilLook_ = std::max(0, untilLook_ - Membrane::kGlideFrames);
        if (form == form_ && (!hasTables || untilLook_ > 0)) return;
        form_ = form;
        untilLook_ = kFramesPerLook;
        const auto width = static_cast<int>(block[MaskWidth][frame]);
        membrane_.shape(size_.width, size_.height, [&](Membrane::Place place) {
            const auto read = [&](const Storage& table, float usual) {
                return Terrain::valueAt(table, width, usual, place.x, place.y);
            };
            float touch = touchAt(place, {fingerX, fingerY, press});
            for (std::size_t i = 0; i < pressed; ++i) touch += touchAt(place, fingers[i]);
            return std::array{
                read(mask, 1) >= 0.5f ? read(stiffness, 1) : 0,
                static_cast<float>(kStepsPerSecond / 2) * read(damping, 0) + kFingerLoss * touch};
        });
    }

    static float touchAt(Membrane::Place place, const Basin::Finger& finger) noexcept {
        const float radius =
            finger.size > 0 ? std::max(finger.size / 2, 1.0f / Membrane::kSide) : kFingerRadius;
        const float dx = (place.x - finger.x) / radius, dy = (place.y - finger.y) / radius;
        return std::abs(finger.press) * std::max(0.0f, 1 - dx * dx - dy * dy);
    }

    using Form = std::array<float, 6 + 4 * Basin::kFingers>;

    Membrane membrane_;
    MembraneBlows blows_;
    unsigned ticks_ = 0;
    Basin::Stone stones_[Basin::kQueue]{};
    int waiting_ = 0;
    std::uint32_t seen_ = 0;            // of the basin's log
    std::optional<std::uint32_t> due_;  // the time of the next block
    Basin::Size size_{};
    Form form_{};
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
