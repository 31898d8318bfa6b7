// The half of an adapter that every host shares: it cuts the host's blocks to size, cleans the inputs,
// finds the triggers, and keeps the outputs finite.
#pragma once

#include <utility>

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/conditioner.hpp"
#include "wellenwerk/support/denormals.hpp"

namespace wellenwerk {

/// One block as a host has it: any length, `float` or `double`, and outputs may share memory with inputs.
template <class Sample>
struct HostBlock {
    int frames = 0;
    std::uint32_t time = 0;  ///< See `Block::time`.
    int lead = 0;            ///< See `Block::lead`. Audio-rate hosts give `frames`.
    /// In table order, with one entry per channel of audio and one for any other parameter.
    const Stream<Sample>* inputs = nullptr;
    const Storage* storages = nullptr;  ///< By parameter.
    Sample* const* outputs = nullptr;
    /// Triggers that came as messages, in order of time. Their values are cleaned in place.
    Span<const Trigger> messages{};
};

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

    int inputCount() const noexcept { return inputCount_; }
    int outputCount() const noexcept { return outputCount_; }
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
            condition(host, offset, block.frames);
            block.triggers = collectTriggers(host, offset, block.frames, nextMessage);
            wasTriggered_ |= !block.triggers.empty();
            const Fault fault = absent ? absent : blueprint_.process(processor_, block);
            if (fault) {
                worst = fault;
                writeIdle(block.frames);
                isCut_ = !isFaulty_;
            }
            if (std::exchange(isCut_, false)) beginTail(outlets_);
            const bool wasSliding = tailLeft_ > 0;
            addTail(block.frames);
            if (fault && wasSliding && tailLeft_ == 0) raiseAfterFault();
            isFaulty_ = static_cast<bool>(fault);
            deliver(host.outputs, offset, block.frames);
        }
        return faults_.isNews(worst, host.frames / sampleRate_) ? worst : Fault{};
    }

    /// Writes the one frame that a SuperCollider constructor owes, and leaves no trace of it.
    template <class Sample>
    void preview(const HostBlock<Sample>& host) noexcept {
        writeIdle(1);
        if (blueprint_.preview && !findAbsentStorage(host.storages)) {
            condition(host, 0, 1);
            blueprint_.preview(processor_, blockFor(host, 0));
            std::fill_n(conditioners_, inputCount_, Conditioner{});
            settled_.fill(NAN);
        }
        deliver(host.outputs, 0, 1);
    }

    /// Takes the place of a runner with the same outputs, without a click.
    void succeed(const Runner& old) noexcept { beginTail(old.outlets_); }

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
          glideFrames_(std::max(1, static_cast<int>(kGlideSeconds * setup.sampleRate))),
          outputCount_(blueprint.outputCount(setup)),
          maxMessages_(maxMessages) {
        int maxEdges = 0;
        for (int id = 0; id < params_.size(); ++id) {
            firstInput_[id] = inputCount_;
            inputCount_ += blueprint.inputCount(setup, id);
            const Kind kind = params_[id].kind;
            if (kind == Kind::Trigger) maxEdges += kMaxFrames / 2;
            if (kind != Kind::Fixed) (kind == Kind::Storage ? stored_ : varying_) |= std::uint64_t{1} << id;
        }
        settled_.fill(NAN);
        firstInput_[params_.size()] = inputCount_;
        conditioners_ = arena.take<Conditioner>(inputCount_);
        channels_ = arena.take<const float*>(inputCount_);
        sounds_ = arena.take<const float* const*>(params_.size());
        inputs_ = arena.take<Input>(params_.size());
        edges_ = arena.take<std::uint64_t>(params_.size());
        triggers_ = arena.take<Trigger>(maxEdges + maxMessages);
        latched_ = arena.take<float>(maxEdges * params_.size());
        outlets_ = arena.take<Outlet>(outputCount_);
        outs_ = arena.take<float>(outputCount_ * kMaxFrames);
        processor_ = blueprint.create(setup, arena);
    }

    void wire(const Setup& setup) noexcept {
        for (int id = 0; id < params_.size(); ++id) sounds_[id] = channels_ + firstInput_[id];
        Outlet* outlet = outlets_;
        for (const Output& output : blueprint_.outputs) {
            for (int i = output.perChannel ? blueprint_.channels(setup) : 1; i > 0; --i) {
                (outlet++)->output = &output;
            }
        }
    }

    Fault findAbsentStorage(const Storage* storages) const noexcept {
        for (std::uint64_t left = stored_; left != 0; left &= left - 1) {
            const int id = __builtin_ctzll(left);
            if (storages[id].empty() && (params_[id].isRequired || storages[id].isNamed)) {
                return Fault::about(id, "is missing or empty");
            }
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
                inputs_,
                sounds_,
                host.storages,
                outs_,
                &isCut_,
                &raised_};
    }

    template <class Sample>
    void condition(const HostBlock<Sample>& host, int offset, int frames) noexcept {
        anyEdges_ = 0;
        for (std::uint64_t left = varying_; left != 0; left &= left - 1) {
            const int id = __builtin_ctzll(left);
            const Stream<Sample>& stream = host.inputs[firstInput_[id]];
            if (stream.isConstant() && stream[0] == settled_[id]) continue;
            const Param& param = params_[id];
            if (param.kind == Kind::Audio) {
                for (int input = firstInput_[id]; input < firstInput_[id + 1]; ++input) {
                    Conditioner& conditioner = conditioners_[input];
                    channels_[input] = conditioner.audio(
                        param, conditioner.narrow(host.inputs[input], offset, frames), frames);
                }
                continue;
            }
            Conditioner& conditioner = conditioners_[firstInput_[id]];
            const Input raw = conditioner.narrow(stream, offset, frames);
            if (param.kind == Kind::Trigger) {
                anyEdges_ |= edges_[id] = conditioner.edges(raw, frames);
            } else if (param.kind == Kind::Smoothed && host.lead > 0) {  // a message has no time to glide in
                inputs_[id] = conditioner.smoothed(param, raw, frames, glideFrames_);
            } else {
                inputs_[id] = conditioner.control(param, raw, frames);
            }
            settled_[id] = raw.isConstant() && inputs_[id].isConstant() && edges_[id] == 0 ? raw[0] : NAN;
        }
    }

    template <class Sample>
    Span<const Trigger> collectTriggers(const HostBlock<Sample>& host, int offset, int frames,
                                        int& nextMessage) noexcept {
        const int messages = std::min(host.messages.size(), maxMessages_);
        if (anyEdges_ == 0 && nextMessage == messages) return {};
        int count = 0;
        float* values = latched_;
        for (int frame = 0; frame < frames; ++frame) {
            for (; nextMessage < messages && host.messages[nextMessage].frame <= offset + frame;
                 ++nextMessage) {
                const Trigger& message = host.messages[nextMessage];
                if (acceptLatched(message.values)) triggers_[count++] = {frame, message.id, message.values};
            }
            if (((anyEdges_ >> frame) & 1) == 0) continue;
            for (int id = 0; id < params_.size(); ++id) {
                if (((edges_[id] >> frame) & 1) == 0) continue;
                for (int other = 0; other < params_.size(); ++other) {
                    if (params_[other].kind == Kind::Audio) continue;
                    values[other] = static_cast<float>(host.inputs[firstInput_[other]][offset + frame]);
                }
                if (acceptLatched(values)) triggers_[count++] = {frame, id, values};
                values += params_.size();
            }
        }
        return {triggers_, count};
    }

    bool acceptLatched(float* values) const noexcept {
        for (int id = 0; id < params_.size(); ++id) {
            const Param& param = params_[id];
            const bool isFinite = std::isfinite(values[id]);
            if (!isFinite && param.kind == Kind::Latched) return false;
            values[id] = isFinite ? param.accept(values[id]) : param.initial;
        }
        return true;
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
    void beginTail(const Outlet* before) noexcept {
        tailLeft_ = std::max(1, static_cast<int>(kTailSeconds * sampleRate_));
        for (int i = 0; i < outputCount_; ++i) {
            const bool isSound = outlets_[i].output->isSound;
            outlets_[i].slope = isSound ? before[i].last / static_cast<float>(tailLeft_) : 0;
        }
    }

    void addTail(int frames) noexcept {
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
    int glideFrames_;
    int inputCount_ = 0;
    int outputCount_;
    int maxMessages_;
    std::array<int, kMaxParams + 1> firstInput_{};
    static_assert(kMaxParams <= 64);
    std::uint64_t varying_ = 0;                // a bit for each parameter that has to be conditioned
    std::uint64_t stored_ = 0;                 // and for each that is storage
    std::array<float, kMaxParams> settled_{};  // the constant that would change nothing; NaN if there is none

    Conditioner* conditioners_ = nullptr;
    const float** channels_ = nullptr;
    const float* const** sounds_ = nullptr;
    Input* inputs_ = nullptr;
    std::uint64_t* edges_ = nullptr;
    std::uint64_t anyEdges_ = 0;
    Trigger* triggers_ = nullptr;
    float* latched_ = nullptr;
    Outlet* outlets_ = nullptr;
    float* outs_ = nullptr;
    void* processor_ = nullptr;

    FaultFilter faults_;
    bool isFaulty_ = false;
    bool isCut_ = false;
    bool wasTriggered_ = false;
    std::uint32_t raised_ = 0;
    int tailLeft_ = 0;
};

}  // namespace wellenwerk
