// The half of an adapter that every host shares: it cuts the host's blocks to size, cleans the inputs,
// finds the triggers, and keeps the outputs finite.
#pragma once

#include <utility>

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/denormals.hpp"
#include "wellenwerk/support/intake.hpp"

namespace wellenwerk {

class Runner {
public:
    /// The bytes that `create` needs. `maxMessages` bounds `HostBlock::messages`.
    static std::size_t memoryFor(const Blueprint& blueprint, const Setup& setup,
                                 int maxMessages = 0) noexcept {
        Arena counter;
        counter.take<std::byte>(sizeof(Runner));
        [[maybe_unused]] const Runner counted(blueprint, setup, maxMessages, counter);
        return counter.size();
    }

    /// Builds the runner and its processor inside `memory`. To be rid of them, free the memory.
    static Runner* create(void* memory, const Blueprint& blueprint, const Setup& setup,
                          int maxMessages = 0) noexcept {
        Arena arena(memory);
        void* room = arena.take<std::byte>(sizeof(Runner));
        auto* runner = new (room) Runner(blueprint, setup, maxMessages, arena);
        runner->wire(setup);
        return runner;
    }

    int inputCount() const noexcept { return intake_.inputCount(); }
    int outputCount() const noexcept { return outputCount_; }
    const Output& output(int index) const noexcept { return *outlets_[index].output; }
    void* processor() const noexcept { return processor_; }
    /// One bit for each event that the last `run` raised.
    std::uint32_t raised() const noexcept { return raised_; }
    bool wasTriggered() const noexcept { return wasTriggered_; }

    /// Returns a fault only when the user should be told of it.
    template <class Sample>
    Fault run(const HostBlock<Sample>& host) noexcept {
        const FlushDenormals flush;
        const Fault absent = findAbsentStorage(host.storages);
        Fault worst;
        int nextMessage = 0;
        raised_ = 0;
        wasTriggered_ = false;
        for (int offset = 0; offset < host.frames; offset += kMaxFrames) {
            Block block = blockFor(host, offset);
            intake_.condition(host, offset, block.frames);
            block.triggers = intake_.collectTriggers(host, offset, block.frames, nextMessage);
            wasTriggered_ |= !block.triggers.empty();
            Fault fault = absent ? absent : blueprint_.process(processor_, block);
            if (fault.isWarning) {
                if (!worst) worst = fault;
                fault = {};
            }
            if (fault) {
                worst = fault;
                writeIdle(block.frames);
                isCut_ = !isFaulty_;
            }
            if (std::exchange(isCut_, false)) beginTail(outlets_, outputCount_);
            const bool wasSliding = tailLeft_ > 0;
            addTail(block.frames);
            if (fault && wasSliding && tailLeft_ == 0) raiseAfterFault();
            isFaulty_ = static_cast<bool>(fault);
            deliver(host.outputs, offset, block.frames);
        }
        return faults_.isNews(worst, host.frames * frameSeconds_) ? worst : Fault{};
    }

    /// Writes the one frame that a SuperCollider constructor owes, and leaves no trace of it.
    template <class Sample>
    void preview(const HostBlock<Sample>& host) noexcept {
        writeIdle(1);
        if (blueprint_.preview && !findAbsentStorage(host.storages)) {
            intake_.condition(host, 0, 1);
            blueprint_.preview(processor_, blockFor(host, 0));
            intake_.forget();
        }
        deliver(host.outputs, 0, 1);
    }

    /// Takes the place of another runner, without a click. Outputs that only one of them has get no tail.
    void succeed(const Runner& old) noexcept {
        beginTail(old.outlets_, old.outputCount_);
        for (int i = 0; i < std::min(outputCount_, old.outputCount_); ++i)
            outlets_[i].last = old.outlets_[i].last;  // it may never run
        isJoining_ = true;
    }

    /// Lets the next fault through, even if it was reported before.
    void forgetFaults() noexcept { faults_.forget(); }

private:
    struct Outlet {
        const Output* output;
        float last;   // the sample delivered last
        float slope;  // of the tail
    };

    static constexpr double kTailSeconds = 0.002;

    Runner(const Blueprint& blueprint, const Setup& setup, int maxMessages, Arena& arena) noexcept
        : blueprint_(blueprint),
          params_(blueprint.params),
          sampleRate_(setup.sampleRate),
          frameSeconds_(1 / setup.sampleRate),
          outputCount_(blueprint.outputCount(setup)),
          intake_(blueprint, setup, maxMessages, arena) {
        for (int id = 0; id < std::min(params_.size(), kMaskBits); ++id) {
            if (params_[id].kind == Kind::Storage) stored_ |= std::uint64_t{1} << id;
        }
        outlets_ = arena.take<Outlet>(outputCount_);
        outs_ = arena.take<float>(outputCount_ * kMaxFrames);
        processor_ = blueprint.create(setup, arena);
        intake_.takeScratch(arena);
    }

    void wire(const Setup& setup) noexcept {
        intake_.wire(blueprint_, setup);
        Outlet* outlet = outlets_;
        for (const Output& output : blueprint_.outputs) {
            for (int i = blueprint_.outputCount(setup, output); i > 0; --i) {
                (outlet++)->output = &output;
            }
        }
    }

    Fault findAbsentStorage(const Storage* storages) const noexcept {
        constexpr const char* kAbsent = "is missing or empty";
        const auto isAbsent = [&](int id) {
            return storages[id].empty() && (params_[id].isRequired || storages[id].isNamed);
        };
        for (std::uint64_t left = stored_; left != 0; left &= left - 1) {
            if (const int id = __builtin_ctzll(left); isAbsent(id)) return Fault::about(id, kAbsent);
        }
        for (int id = kMaskBits; id < params_.size(); ++id) {
            if (params_[id].kind == Kind::Storage && isAbsent(id)) return Fault::about(id, kAbsent);
        }
        return {};
    }

    template <class Sample>
    Block blockFor(const HostBlock<Sample>& host, int offset) noexcept {
        return {std::min(kMaxFrames, host.frames - offset),
                host.time + static_cast<std::uint32_t>(offset),
                host.lead - offset,
                isFaulty_,
                {},
                intake_.inputs(),
                intake_.sounds(),
                host.storages,
                outs_,
                &isCut_,
                &raised_,
                host.demands,
                params_.begin(),
                offset};
    }

    void raiseAfterFault() noexcept {
        for (int i = 0; i < blueprint_.events.size(); ++i) {
            if (blueprint_.events[i].followsFault) raised_ |= 1U << i;
        }
    }

    void writeIdle(int frames) noexcept {
        for (int i = 0; i < outputCount_; ++i) {
            std::fill_n(outs_ + i * kMaxFrames, frames, outlets_[i].output->idle);
        }
    }

    /// A cut would click, so sound slides to silence from where it stood in `before`.
    void beginTail(const Outlet* before, int count) noexcept {
        tailLeft_ = std::max(1, static_cast<int>(kTailSeconds * sampleRate_));
        for (int i = 0; i < outputCount_; ++i) {
            const bool isSound = i < count && outlets_[i].output->isSound;
            outlets_[i].slope = isSound ? before[i].last / static_cast<float>(tailLeft_) : 0;
        }
    }

    void addTail(int frames) noexcept {
        // A successor may begin in mid sound, so the tail only makes up the difference.
        for (int i = 0; isJoining_ && i < outputCount_; ++i) {
            const float first = outs_[i * kMaxFrames];
            if (outlets_[i].slope != 0 && std::isfinite(first))
                outlets_[i].slope -= first / static_cast<float>(tailLeft_);
        }
        isJoining_ = false;
        for (int frame = 0; frame < frames && tailLeft_ > 0; ++frame) {
            const auto left = static_cast<float>(--tailLeft_);
            for (int i = 0; i < outputCount_; ++i) outs_[i * kMaxFrames + frame] += outlets_[i].slope * left;
        }
    }

    template <class Sample>
    void deliver(Sample* const* outputs, int offset, int frames) noexcept {
        for (int i = 0; i < outputCount_; ++i) {
            float* from = outs_ + i * kMaxFrames;
            Sample* to = outputs[i] + offset;
            const float limit = outlets_[i].output->isSound ? kLoudest : FLT_MAX;
            if constexpr (std::is_same_v<Sample, float>) {
                WELLENWERK_SIMD(copyFinite)(from, to, frames, limit);
            } else {
                WELLENWERK_SIMD(copyFinite)(from, from, frames, limit);
                std::copy_n(from, frames, to);
            }
            outlets_[i].last = static_cast<float>(to[frames - 1]);
        }
    }

    const Blueprint& blueprint_;
    Span<const Param> params_;
    double sampleRate_;
    double frameSeconds_;
    int outputCount_;
    std::uint64_t stored_ = 0;  // a bit for each parameter that is storage
    Intake intake_;
    Outlet* outlets_ = nullptr;
    float* outs_ = nullptr;
    void* processor_ = nullptr;

    bool isFaulty_ = false;
    bool isCut_ = false;
    bool isJoining_ = false;
    bool wasTriggered_ = false;
    std::uint32_t raised_ = 0;
    int tailLeft_ = 0;
    FaultFilter faults_;
};

}  // namespace wellenwerk
