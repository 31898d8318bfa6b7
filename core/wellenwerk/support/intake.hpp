// The Runner's way in: it cleans all of a processor's inputs, and finds the triggers.
#pragma once
// IWYU pragma: private

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/conditioner.hpp"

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
    const Demands* demands = nullptr;
};

/// The first parameters are found through masks, which is faster than a look at each.
inline constexpr int kMaskBits = 64;

class Intake {
public:
    /// Takes the memory that every block reads. `takeScratch` and `wire` follow.
    Intake(const Blueprint& blueprint, const Setup& setup, int maxMessages, Arena& arena) noexcept
        : params_(blueprint.params),
          glideFrames_(std::max(1, static_cast<int>(kGlideSeconds * setup.sampleRate))),
          maxMessages_(maxMessages) {
        for (int id = 0; id < params_.size(); ++id) {
            inputCount_ += blueprint.inputCount(setup, id);
            const Kind kind = params_[id].kind;
            if (kind == Kind::Trigger) maxEdges_ += kMaxFrames / 2;
            if (kind == Kind::Fixed || kind == Kind::Storage || id >= kMaskBits) continue;
            (kind == Kind::Audio ? audio_ : controls_) |= std::uint64_t{1} << id;
        }
        slots_ = arena.take<Slot>(params_.size() + 1);
        channels_ = arena.take<const float*>(inputCount_);
        sounds_ = arena.take<const float* const*>(params_.size());
        inputs_ = arena.take<Input>(params_.size());
    }

    /// Takes the memory that few blocks need, so that it can lie apart.
    void takeScratch(Arena& arena) noexcept {
        edges_ = arena.take<std::uint64_t>(params_.size());
        conditioners_ = arena.take<Conditioner>(inputCount_);
        triggers_ = arena.take<Trigger>(maxEdges_ + maxMessages_);
        latched_ = arena.take<float>(static_cast<std::size_t>(maxEdges_) * params_.size());
    }

    void wire(const Blueprint& blueprint, const Setup& setup) noexcept {
        int input = 0;
        for (int id = 0; id < params_.size(); ++id) {
            slots_[id] = {input, NAN, CleanRange::of(params_[id])};
            sounds_[id] = channels_ + input;
            input += blueprint.inputCount(setup, id);
        }
        slots_[params_.size()].firstInput = input;
    }

    int inputCount() const noexcept { return inputCount_; }
    /// By parameter, as `condition` left them.
    const Input* inputs() const noexcept { return inputs_; }
    const float* const* const* sounds() const noexcept { return sounds_; }

    /// The next block counts as the first.
    void forget() noexcept {
        std::fill_n(conditioners_, inputCount_, Conditioner{});
        std::fill_n(inputs_, params_.size(), Input{});
        for (Slot& slot : Span(slots_, params_.size())) slot.settled = NAN;
    }

    template <class Sample>
    void condition(const HostBlock<Sample>& host, int offset, int frames) noexcept {
        anyEdges_ = 0;
        for (std::uint64_t left = controls_; left != 0; left &= left - 1) {
            const int id = __builtin_ctzll(left);
            Slot& slot = slots_[id];
            const Stream<Sample>& stream = host.inputs[slot.firstInput];
            if (stream.isConstant()) {
                if (*stream.data == slot.settled) continue;
                if (slot.clean.holds(*stream.data)) {
                    slot.settled = static_cast<float>(*stream.data);
                    inputs_[id] = {&slot.settled, 0};
                    continue;
                }
            }
            conditionControl(id, stream, offset, frames, host.lead > 0);
        }
        for (std::uint64_t left = audio_; left != 0; left &= left - 1) {
            conditionSound(__builtin_ctzll(left), host, offset, frames);
        }
        if (params_.size() > kMaskBits) conditionUnmasked(host, offset, frames);
    }

    /// For the frames that were conditioned last.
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
                    values[other] = static_cast<float>(host.inputs[slots_[other].firstInput][offset + frame]);
                }
                if (acceptLatched(values)) triggers_[count++] = {frame, id, values};
                values += params_.size();
            }
        }
        return {triggers_, count};
    }

private:
    /// What each block needs to know of a parameter, close together.
    struct Slot {
        int firstInput = 0;
        float settled = NAN;  // the constant that would change nothing; NaN if there is none
        CleanRange clean;
    };

    template <class Sample>
    [[gnu::always_inline]] void conditionSound(int id, const HostBlock<Sample>& host, int offset,
                                               int frames) noexcept {
        const int first = slots_[id].firstInput;
        conditionAudio(params_[id], host.inputs + first, slots_[id + 1].firstInput - first, offset, frames,
                       conditioners_ + first, channels_ + first);
    }

    template <class Sample>
    [[gnu::cold, gnu::noinline]] void conditionUnmasked(const HostBlock<Sample>& host, int offset,
                                                        int frames) noexcept {
        for (int id = kMaskBits; id < params_.size(); ++id) {
            const Kind kind = params_[id].kind;
            if (kind == Kind::Audio) {
                conditionSound(id, host, offset, frames);
            } else if (kind != Kind::Fixed && kind != Kind::Storage) {
                conditionControl(id, host.inputs[slots_[id].firstInput], offset, frames, host.lead > 0);
            }
        }
    }

    /// A message has no time to glide in.
    template <class Sample>
    [[gnu::noinline]] void conditionControl(int id, Stream<Sample> stream, int offset, int frames,
                                            bool mayGlide) noexcept {
        const Param& param = params_[id];
        Conditioner& conditioner = conditioners_[slots_[id].firstInput];
        if (inputs_[id].data == &slots_[id].settled) conditioner.adopt(slots_[id].settled);
        const Input raw = conditioner.narrow(stream, offset, frames);
        if (param.kind == Kind::Trigger) {
            anyEdges_ |= edges_[id] = conditioner.edges(raw, frames);
        } else if (param.kind == Kind::Smoothed && mayGlide) {
            inputs_[id] = conditioner.smoothed(param, raw, frames, glideFrames_);
        } else {
            inputs_[id] = conditioner.control(param, raw, frames);
        }
        slots_[id].settled = raw.isConstant() && inputs_[id].isConstant() && edges_[id] == 0 ? raw[0] : NAN;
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

    Span<const Param> params_;
    int glideFrames_;
    int maxMessages_;
    int maxEdges_ = 0;
    int inputCount_ = 0;
    std::uint64_t controls_ = 0;  // a bit for each number that has to be conditioned
    std::uint64_t audio_ = 0;     // and for each parameter that is sound
    std::uint64_t anyEdges_ = 0;
    Slot* slots_ = nullptr;  // one more than there are parameters
    const float** channels_ = nullptr;
    const float* const** sounds_ = nullptr;
    Input* inputs_ = nullptr;
    std::uint64_t* edges_ = nullptr;
    Conditioner* conditioners_ = nullptr;
    Trigger* triggers_ = nullptr;
    float* latched_ = nullptr;
};

}  // namespace wellenwerk
