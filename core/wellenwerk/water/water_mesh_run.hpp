#pragma once

#include <random>

#include "wellenwerk/water/heights_table.hpp"
#include "wellenwerk/water/stepper.hpp"
#include "wellenwerk/water/water_mesh.hpp"

namespace wellenwerk::water {

/// Keeps a basin's time: it takes the steps when they are due, and records each frame's Moment for readers.
class WaterMeshRun : public RunTable {
public:
    WaterMeshRun(const Setup& setup, Arena& arena) noexcept
        : drum_(setup.sampleRate, arena), stepper_(drum_.membrane(), arena), sampleRate_(setup.sampleRate) {
        seedRain(setup.seed);
    }

    static void prepare() { WaterMode::prepare(); }

    Fault process(const Block& block) noexcept {
        const Basin basin(block.storage(Store));
        if (!basin) return Basin::fault(Store);
        if (const Fault fault = checkHeights(basin, block)) return fault;
        const bool isWriter = claim(basin, block);
        const bool wantsDrum = static_cast<Mode>(block[ModeKind][0]) == Mode::Membrane;
        const bool isWaiting = !isWriter && basin.header().writer == ticket_;
        const bool isDrum = wantsDrum && (isDrum_ || !isWaiting);
        if (isDrum != isDrum_) {
            block.declareCut();
            drum_.stop();
            isDrum_ = isDrum;
        }
        if (isWriter) {
            run(basin, block);
        } else if (isDrum) {
            const Trigger* trigger = block.triggers.begin();
            for (int frame = 0; frame < block.frames; ++frame) dropStones(basin, block, frame, trigger);
        }
        heights_.update(basin, block.storage(Heights));
        if (isDrum) {
            drum_.play(basin, block, isWriter);
        } else if (wantsDrum) {
            std::fill_n(block.out(), block.frames, 0.0f);
        } else {
            listen(basin, block);
        }
        if (isWriter) basin.ageField(static_cast<float>(block.frames / sampleRate_));
        return findUnmet(basin, block).asWarning();
    }

private:
    static constexpr double kSnapshotsPerSecond = 50;
    static constexpr double kMostMassesPerSecond = 512.0 * 512 * 4 * kStepsPerSecond;

    /// Of several runners the newest steps the basin. When it falls silent, an older one takes over.
    bool claim(const Basin& basin, const Block& block) noexcept {
        Basin::Header& header = basin.header();
        if (ticket_ == 0 || ticket_ > header.tickets) ticket_ = ++header.tickets;
        lead_ = std::max(lead_, block.lead);
        const auto lead = static_cast<std::uint32_t>(lead_);
        const std::uint32_t ahead = header.writtenTo - block.time;
        if (header.writer != ticket_) {
            stepper_.forget();
            if (header.writer > ticket_ && (ahead <= lead || 0 - ahead < lead)) return false;
            heights_.outdate();
        }
        const bool isStepped = header.writer != 0 && ahead > 0 && ahead <= lead;
        header.writer = ticket_;
        if (isStepped) return false;  // by the runner before, earlier in this host block
        if (header.phase != static_cast<float>(phase_)) phase_ = boundedShare(header.phase);
        header.writerLead = lead;
        header.isMissed = 0;
        header.writtenTo = block.time + static_cast<std::uint32_t>(block.frames);
        return true;
    }

    void run(const Basin& basin, const Block& block) noexcept {
        Basin::Header& header = basin.header();
        const auto timeOf = [&](int frame) { return block.time + static_cast<std::uint32_t>(frame); };
        const double fastest = fastestPace(basin, block);
        const double pacePerSpeed = kStepsPerSecond / sampleRate_;
        const Trigger* trigger = block.triggers.begin();
        int slot = basin.newest();
        header.stoneSize = block[StoneSize][0];
        for (int frame = 0; frame < block.frames; ++frame) {
            dropStones(basin, block, frame, trigger);
            // The phase runs on through a rest, so that it does not matter when a rest ends.
            phase_ += std::min(fastest, block[Speed][frame] * pacePerSpeed * stepper_.pace());
            if (phase_ >= 1) {
                phase_ -= 1;
                step(basin, block, frame);
                slot = basin.newest();
            }
            basin.record(timeOf(frame), {slot, static_cast<float>(phase_)});
        }
        header.phase = static_cast<float>(phase_);
        if (!basin.isResting()) {
            if (!stepper_.isBegun(basin)) stepper_.begin(basin, block, block.frames - 1);
            if (!isDrum_) basin.pushStones(timeOf(block.frames - 1));
            stepper_.work(basin, block, phase_);
        } else {
            stepper_.watch(basin, block, phase_);
        }
        publish(basin, block.frames);
    }

    /// In steps per frame. The work is bounded, and a host block's steps all stay in the ring for readers.
    double fastestPace(const Basin& basin, const Block& block) const noexcept {
        const bool isCostly = isDrum_ || !ForcePictures(basin, block).empty();
        const double byWork =
            (stepper_.isWater()
                 ? WaterMode::mostStepsPerSecond(basin.width(), basin.height())
                 : kMostMassesPerSecond / (isCostly ? 4 : 1) / (basin.width() * basin.height())) /
            sampleRate_;
        return std::min({1.0, byWork, (basin.slots() - 5.0) / std::max(lead_, 1)});
    }

    /// Completes the step in hand, and begins the next. A resting basin takes none.
    void step(const Basin& basin, const Block& block, int frame) noexcept {
        Basin::Header& header = basin.header();
        const std::array<float, 2> size{block[Width][frame], block[Height][frame]};
        if (size != size_) header.isMoving = 1;
        size_ = size;
        stepper_.wake(basin, block, frame);
        if (!basin.isResting()) {
            if (!stepper_.isBegun(basin)) stepper_.begin(basin, block, frame);
            if (!isDrum_) basin.pushStones(block.time + static_cast<std::uint32_t>(frame));
            stepper_.finish(basin, block, frame);
            isPublished_ = false;
        }
        if (!basin.isResting()) stepper_.begin(basin, block, frame);
    }

    /// Those of its triggers, from `trigger` on, and of its rain.
    void dropStones(const Basin& basin, const Block& block, int frame, const Trigger*& trigger) noexcept {
        const std::uint32_t time = block.time + static_cast<std::uint32_t>(frame);
        for (; trigger != block.triggers.end() && trigger->frame == frame; ++trigger) {
            if (basin.header().writer == ticket_) basin.header().stoneSize = (*trigger)[StoneSize];
            drop(basin, {time, (*trigger)[X], (*trigger)[Y], (*trigger)[Force]});
        }
        if (const float seed = block[RainSeed][frame]; seed != rainSeed_) {
            rainSeed_ = seed;
            if (seed > 0) seedRain(scrambled(static_cast<std::uint32_t>(seed)));
        }
        if (block[Rain][frame] > 0) rain(basin, block, frame);
    }

    /// In a crossfade both runners have their triggers, so a membrane keeps its own from the other.
    void drop(const Basin& basin, const Basin::Stone& stone) noexcept {
        if (!isDrum_) return basin.drop(stone.time, stone.x, stone.y, stone.force);
        drum_.drop(stone);
        if (stone.force != 0) basin.header().isMoving = 1;
    }

    void rain(const Basin& basin, const Block& block, int frame) noexcept {
        for (untilRain_ -= block[Rain][frame] / sampleRate_; untilRain_ <= 0;) {
            const float x = chance();
            const float y = chance();
            const float force = block[RainForce][frame] * (0.2f + 0.8f * chance());
            const Basin::Stone stone{block.time + static_cast<std::uint32_t>(frame), x, y, force};
            drop(basin, stone);
            if (basin.header().writer == ticket_) basin.noteRaindrop(stone);
            untilRain_ -= std::log(chance());
        }
    }

    void seedRain(std::uint32_t seed) noexcept {
        random_.seed(seed);
        random_.discard(2);  // from a small seed the first numbers are small
        untilRain_ = -std::log(chance());
    }

    /// The generator is linear, so the rain of seed 2 would be that of seed 1, doubled.
    static std::uint32_t scrambled(std::uint32_t seed) noexcept {
        std::uint64_t mixed = seed;
        for (int round = 0; round < 3; ++round) mixed = ((mixed ^ (mixed >> 15)) * 0x9E3779B1U) & 0xFFFFFFFFU;
        return static_cast<std::uint32_t>(mixed);
    }

    /// Above 0, up to 1.
    float chance() noexcept {
        return static_cast<float>(random_()) / static_cast<float>(std::minstd_rand::max());
    }

    void publish(const Basin& basin, int frames) noexcept {
        untilSnapshot_ = std::max(0, untilSnapshot_ - frames);
        if (untilSnapshot_ > 0 || isPublished_) return;
        basin.takeSnapshot();
        isPublished_ = true;
        untilSnapshot_ = static_cast<int>(sampleRate_ / kSnapshotsPerSecond);
    }

    static Fault checkHeights(const Basin& basin, const Block& block) noexcept {
        const Storage& heights = block.storage(Heights);
        if (heights.empty()) return {};
        const Basin::Size size = Stepper::wantedSize(basin, block, 0);
        const int masses = size.width * size.height;
        if (heights.frames >= masses) return {};
        return Fault::about(Heights, "has %d values, but the basin has %d masses",
                            static_cast<int>(heights.frames), masses);
    }

    static Fault checkForces(const Block& block) noexcept {
        const Storage& table = block.storage(Forces);
        if (table.empty()) return {};
        const auto width = static_cast<int>(block[ForcesWidth][0]);
        const std::int64_t row = Picture::widthOf(table, width);
        if (width == 0 ? row * row == table.frames : table.frames % width == 0) return {};
        return Fault::about(
            Forces, "has %d values, which are read in rows of %d: set forcesWidth to the length of a row",
            static_cast<int>(table.frames), width == 0 ? static_cast<int>(row) : width);
    }

    /// What it cannot do as asked.
    static Fault findUnmet(const Basin& basin, const Block& block) noexcept {
        const Basin::Size most = basin.most();
        if (block[Width][0] > static_cast<float>(most.width) ||
            block[Height][0] > static_cast<float>(most.height)) {
            return Fault::about(Store, "has at most %d by %d masses: raise its maxWidth and maxHeight",
                                most.width, most.height);
        }
        const auto width = static_cast<int>(block[MaskWidth][0]);
        for (const int id : {Mask, StiffnessMap, DampingMap}) {
            const Storage& table = block.storage(id);
            if (table.empty()) continue;
            if (const Fault fault =
                    Terrain::checkRows(id, table, width, Stepper::wantedSize(basin, block, 0)))
                return fault;
        }
        if (const Fault fault = checkForces(block)) return fault;
        if (static_cast<Mode>(block[ModeKind][0]) == Mode::Membrane &&
            static_cast<Rim>(block[RimKind][0]) != Rim::Fixed)
            return Fault::plain("the rim of a membrane is always fixed");
        return {};
    }

    static void listen(const Basin& basin, const Block& block) noexcept {
        if (basin.isResting()) {
            std::fill_n(block.out(), block.frames, 0.0f);
            return;
        }
        const Basin::Clock clock = basin.clock(block);
        Curve curve;
        int slot = -1;
        std::array<float, 2> place{};
        for (int frame = 0; frame < block.frames; ++frame) {
            const Moment moment = clock[frame];
            const std::array<float, 2> wanted{block[PickX][frame], block[PickY][frame]};
            if (moment.slot != slot || wanted != place)
                curve = basin.curve(moment.slot, wanted[0], wanted[1]);
            slot = moment.slot;
            place = wanted;
            block.out()[frame] = curve(moment.phase);
        }
    }

    MembraneMode drum_;
    Stepper stepper_;
    HeightsTable heights_;
    double sampleRate_;
    std::minstd_rand random_;
    double untilRain_ = 0;  // in mean gaps between drops
    float rainSeed_ = 0;
    double phase_ = 0;
    std::array<float, 2> size_{};
    std::uint32_t ticket_ = 0;
    int lead_ = 0;
    int untilSnapshot_ = 0;
    bool isPublished_ = true;
    bool isDrum_ = false;
};

}  // namespace wellenwerk::water
