// Works out a basin's next step, a few rows at a time. The result does not depend on how many.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/basin_springs.hpp"
#include "wellenwerk/water/forces.hpp"
#include "wellenwerk/water/membrane_mode.hpp"
#include "wellenwerk/water/shore.hpp"
#include "wellenwerk/water/terrain.hpp"
#include "wellenwerk/water/water_mode.hpp"

namespace wellenwerk::water {

class Stepper : RunTable {
public:
    Stepper(const Membrane& membrane, Arena& arena) noexcept : membrane_(membrane), water_(arena) {}

    /// Steps for each one of the springs'.
    int pace() const noexcept { return mode_ == Mode::Water ? water_.pace() : 1; }
    bool isWater() const noexcept { return mode_ == Mode::Water; }

    bool isBegun(const Basin& basin) const noexcept { return slot_ == basin.after(basin.newest()); }
    /// Another runner or another basin has come between, so nothing that was prepared holds.
    void forget() noexcept {
        slot_ = -1;
        isFresh_ = true;
        forces_.forget();
        shore_.forget();
    }

    static Basin::Size wantedSize(const Basin& basin, const Block& block, int frame) noexcept {
        const auto side = [&](int id, int most) {
            const auto wanted = static_cast<int>(block[id][frame]);
            return wanted == 0 ? most : std::min(wanted, most);
        };
        return {side(Width, basin.most().width), side(Height, basin.most().height)};
    }

    /// Reads the settings, which hold for the whole step.
    void begin(const Basin& basin, const Block& block, int frame) noexcept {
        Basin::Header& header = basin.header();
        const Basin::Size size = wantedSize(basin, block, frame);
        if (size.width != header.next.width || size.height != header.next.height) resize(basin, size);
        slot_ = basin.after(basin.newest());
        header.sizes[slot_] = size;
        mass_ = block[Mass][frame];
        springs_ = stabilised({block[Stiffness][frame] / mass_, block[RestPull][frame] / mass_,
                               block[LinkDamping][frame] / mass_, block[Damping][frame] / mass_});
        springs_.plane = std::max(springs_.plane, kLeastSpring - springs_.link);
        rim_ = static_cast<Rim>(block[RimKind][frame]);
        terrain_.beginStep(tables(block, frame), size, isFresh_ || shore_.isMoving());
        isFresh_ = false;
        rowsDone_ = rowsResampled_ = 0;
        peak_ = 0;
        mode_ = static_cast<Mode>(block[ModeKind][frame]);
        if (mode_ == Mode::Water) beginWater(basin, block, frame);
        if (mode_ == Mode::Membrane) picture_.take(membrane_);
        if (mode_ == Mode::Springs) sink_ = levelSink(basin, size);
        gain_ = forceGain(size);
    }

    /// In place of `work` while the basin rests: the forces or the mask may begin to move.
    void watch(const Basin& basin, const Block& block, double share) noexcept {
        readInputs(basin, block, static_cast<int>(share * basin.spareSize().height));
    }

    /// Call it whenever a step is due. It ends a rest if a finger, the forces or the mask ask for that.
    void wake(const Basin& basin, const Block& block, int frame) noexcept {
        if (basin.isResting()) finishInputs(basin, block, frame);
        if (isPressed(basin, block, frame) || forces_.isPushing() || shore_.isMoving())
            basin.header().isMoving = 1;
    }

    /// Works on, until this share (0 to 1) of the step is done.
    void work(const Basin& basin, const Block& block, double share) noexcept {
        const Surface next = basin.surface(slot_);
        const int top = rowsDone_;
        if (isWater() && !next.hasSizeOf(waterSize_)) return;
        const int bottom = isWater() ? water_.transform(basin.scratch(), share, next.height)
                                     : static_cast<int>(share * next.height);
        if (bottom <= top || !next.hasSizeOf(basin.spare(Basin::Pushes))) return;
        const int needed = std::min(bottom + 1, next.height);
        const int present = basin.newest();
        const Step step{fitted(basin.surface(basin.before(present)), basin.spare(Basin::Previous), needed),
                        fitted(basin.surface(present), basin.spare(Basin::Present), needed), next};
        if (terrain_.isPresent()) terrain_.read(basin, tables(block, 0), top, bottom);
        moveRows(basin, step, top, bottom);
        if (mode_ != Mode::Membrane) forces_.push(basin, next, gain_, terrain_.isPresent(), top, bottom);
        readInputs(basin, block, bottom);
        next.clearBorder(top, bottom);
        if (isChecking()) {
            const std::ptrdiff_t count = (bottom - top) * next.stride();
            peak_ = std::max(peak_, WELLENWERK_SIMD(boundHeights)(next.row(top), count));
        }
        rowsDone_ = bottom;
        rowsResampled_ = needed;
    }

    /// Completes the step, with its stones and fingers. A basin that has become flat comes to rest.
    void finish(const Basin& basin, const Block& block, int frame) noexcept {
        work(basin, block, 1);
        Basin::Header& header = basin.header();
        finishInputs(basin, block, frame);
        const bool isTouched = isPressed(basin, block, frame) || forces_.isPushing() || shore_.isMoving() ||
                               header.stones > 0 || header.pushedTop < header.pushedBottom;
        landStones(basin);
        press(basin, {block[FingerX][frame], block[FingerY][frame], block[Press][frame]});
        for (int id = 0; id < Basin::kFingers; ++id) press(basin, basin.finger(id));
        if (isTouched || peak_ > kFlat) {
            flatChecks_ = 0;
        } else if (isChecking() && ++flatChecks_ >= kFlatChecks) {
            header.isMoving = 0;
            flatChecks_ = 0;
        }
        header.slot = static_cast<std::uint32_t>(slot_);
        slot_ = -1;
        turn_ = peak_ > kLoud ? 0 : (turn_ + 1) % kCheckEvery;
    }

private:
    static constexpr float kFlat = 1e-6f;
    /// Above this every step is checked. Cutting heights back only now and then would feed the waves.
    static constexpr float kLoud = kHighest / 100;
    static constexpr int kCheckEvery = 16;  // steps; two in a row are checked, since both carry energy
    static constexpr int kFlatChecks = 4;
    static constexpr float kLargestFinger = 32;  // its radius, in masses

    static bool isPressed(const Basin& basin, const Block& block, int frame) noexcept {
        for (int id = 0; id < Basin::kFingers; ++id) {
            if (basin.finger(id).press != 0) return true;
        }
        return block[Press][frame] != 0;
    }

    /// A membrane reads the forces and the mask for itself.
    void readInputs(const Basin& basin, const Block& block, int bottom) noexcept {
        if (static_cast<Mode>(block[ModeKind][0]) == Mode::Membrane) return;
        forces_.read(basin, block, bottom);
        shore_.read(basin, block.storage(Mask), static_cast<int>(block[MaskWidth][0]), bottom);
    }

    void finishInputs(const Basin& basin, const Block& block, int frame) noexcept {
        basin.header().hasMask = block.storage(Mask).empty() ? 0 : 1;
        if (static_cast<Mode>(block[ModeKind][0]) == Mode::Membrane) {
            forces_.forget();
            return shore_.chart(basin, block.storage(Mask), static_cast<int>(block[MaskWidth][0]));
        }
        forces_.finish(basin, block, block[Speed][frame] * kStepsPerSecond * pace());
        shore_.finish(basin, block.storage(Mask), static_cast<int>(block[MaskWidth][0]));
    }

    /// Forces are measured by what holds a wave as long as the longer side at a height of 1. So a picture
    /// raises the surface by about its own values, whatever the basin's size and law.
    ForceField::Gain forceGain(Basin::Size size) const noexcept {
        const auto k = static_cast<float>(kTwoPi / std::max({size.width, size.height, 2}));
        if (isWater()) return {water_.planePull(), water_.pullOn(k)};
        return {springs_.plane, springs_.link * (2 - 2 * std::cos(k))};
    }

    /// The way in which the basin moves: it writes these rows of `step.next`.
    void moveRows(const Basin& basin, const Step& step, int top, int bottom) noexcept {
        if (mode_ == Mode::Membrane) return picture_.draw(step.next, top, bottom);
        if (mode_ == Mode::Water) return water_.moveRows(planesOf(basin, step), top, bottom);
        stepSpringRows(step, springs_, rim_, terrain_.isPresent() ? &basin : nullptr, top, bottom, sink_);
    }

    /// Stones raise the level, and only a fixed rim, a shore or the rest plane brings it back. Where those
    /// are lacking, each mass sinks by a share of the mean height, which leaves the waves to their own law.
    float levelSink(const Basin& basin, Basin::Size size) const noexcept {
        const float pull = leastLevelPull(springs_, rim_, size) - springs_.plane;
        if (pull <= 0 || (rim_ == Rim::Free && terrain_.hasLand(basin))) return 0;
        return pull * meanHeight(basin.surface(basin.newest()));
    }

    WaterMode::Planes planesOf(const Basin& basin, const Step& step) const noexcept {
        const auto map = [&](Basin::Spare which) {
            return terrain_.isPresent() ? basin.spare(which) : Surface{};
        };
        return {step.present,          step.previous,       step.next,      map(Basin::Open),
                map(Basin::Stiffness), map(Basin::Damping), basin.scratch()};
    }

    void beginWater(const Basin& basin, const Block& block, int frame) noexcept {
        const Step step{basin.surface(basin.before(basin.newest())), basin.surface(basin.newest()),
                        basin.surface(slot_)};
        // The transforms need the whole surface at once, so springs take the step that stretches it to a new
        // size.
        if (!step.present.hasSizeOf(step.next)) {
            mode_ = Mode::Springs;
            return;
        }
        const Liquid liquid{block[Depth][frame], block[Gravity][frame], block[Tension][frame],
                            block[Density][frame]};
        water_.begin(planesOf(basin, step),
                     {liquid, block[Metres][frame], 1 / kStepsPerSecond, block[Damping][frame],
                      block[LinkDamping][frame], rim_ == Rim::Fixed, rim_ == Rim::Absorbing});
        waterSize_ = {nullptr, step.next.width, step.next.height};
        mass_ = static_cast<float>(water_.pace());  // a stone gives the same speed, however short the steps
    }

    bool isChecking() const noexcept { return turn_ < 2; }

    static Terrain::Tables tables(const Block& block, int frame) noexcept {
        return {block.storage(Mask), block.storage(StiffnessMap), block.storage(DampingMap),
                static_cast<int>(block[MaskWidth][frame])};
    }

    /// Pushes are laid out for one size, so any that wait land on the newest step first.
    void resize(const Basin& basin, Basin::Size size) noexcept {
        addPushes(basin, basin.surface(basin.newest()), false);
        basin.header().next = size;
    }

    /// `from` itself, or after a change of size the same waves in `spare`, stretched up to row `bottom`.
    Surface fitted(const Surface& from, const Surface& spare, int bottom) const noexcept {
        if (from.hasSizeOf(spare)) return from;
        for (int y = rowsResampled_; y < bottom; ++y) {
            const float down = Surface::placeOf(y, spare.height);
            float* row = spare.row(y);
            for (int x = 0; x < spare.width; ++x) row[x] = from.at(Surface::placeOf(x, spare.width), down);
        }
        spare.clearBorder(rowsResampled_, bottom);
        return spare;
    }

    void landStones(const Basin& basin) const noexcept {
        addPushes(basin, basin.surface(slot_), terrain_.isPresent());
    }

    void addPushes(const Basin& basin, const Surface& to, bool hasLand) const noexcept {
        Basin::Header& header = basin.header();
        const Surface pushes = basin.spare(Basin::Pushes);
        const Surface open = basin.spare(Basin::Open);
        const float gain = to.hasSizeOf(pushes) ? 1 / mass_ : 0;
        for (int y = std::max(0, header.pushedTop); y < std::min(pushes.height, header.pushedBottom); ++y) {
            float* row = pushes.row(y);
            for (int x = 0; gain > 0 && x < pushes.width; ++x) {
                if (row[x] == 0 || (hasLand && open.row(y)[x] == 0)) continue;
                to.row(y)[x] = boundedHeight(to.row(y)[x] + gain * row[x]);
            }
            std::fill_n(row, pushes.width, 0.0f);
        }
        header.pushedTop = header.pushedBottom = 0;
    }

    /// Draws the masses under the finger towards its depth. It lies between masses, so it drags smoothly.
    void press(const Basin& basin, const Basin::Finger& finger) const noexcept {
        const float x = finger.x, y = finger.y, depth = finger.press;
        if (depth == 0) return;
        const Surface to = basin.surface(slot_);
        const Surface open = basin.spare(Basin::Open);
        const bool hasLand = terrain_.isPresent() && open.hasSizeOf(to);
        const float radius = finger.size > 0
                                 ? std::min(finger.size * static_cast<float>(to.width) / 2, kLargestFinger)
                                 : basin.stoneRadius();
        const float across = x * static_cast<float>(to.width) - 0.5f;
        const float down = y * static_cast<float>(to.height) - 0.5f;
        const float grip = std::min(1.0f, 10 * std::abs(depth));
        const int reach = static_cast<int>(radius) + 2;
        const int column = Surface::massAt(x, to.width);
        const int row = Surface::massAt(y, to.height);
        for (int j = std::max(0, row - reach); j < std::min(to.height, row + reach + 1); ++j) {
            for (int i = std::max(0, column - reach); i < std::min(to.width, column + reach + 1); ++i) {
                if (hasLand && open.row(j)[i] == 0) continue;
                const float dx = static_cast<float>(i) - across, dy = static_cast<float>(j) - down;
                // A thing of a given size is blunt, so that all of it presses.
                const float shape =
                    finger.size > 0 ? std::max(0.0f, 1 - (dx * dx + dy * dy) / ((radius + 1) * (radius + 1)))
                                    : stoneShape(dx, dy, radius);
                to.row(j)[i] -= grip * shape * shape * (depth + to.row(j)[i]);
            }
        }
    }

    const Membrane& membrane_;
    WaterMode water_;
    MembranePicture picture_;
    Surface waterSize_;
    Mode mode_ = Mode::Springs;
    Terrain terrain_;
    ForceField forces_;
    ForceField::Gain gain_;
    Shore shore_;
    Springs springs_;
    Rim rim_ = Rim::Fixed;
    float mass_ = 1;
    float sink_ = 0;
    float peak_ = 0;
    int slot_ = -1;
    int rowsDone_ = 0;
    int rowsResampled_ = 0;
    int turn_ = 0;
    int flatChecks_ = 0;
    bool isFresh_ = true;
};

}  // namespace wellenwerk::water
