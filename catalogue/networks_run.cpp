#include "networks_run.hpp"

#include "networks.hpp"
#include "wellenwerk/networks/laws.hpp"
#include "wellenwerk/networks/playback.hpp"

namespace wellenwerk::networks {
namespace {

class MassNetRun : public RunTable {
public:
    static int channels(const Setup& setup) noexcept { return setup.count(NumChannels); }

    MassNetRun(const Setup& setup, Arena& arena) noexcept
        : sampleRate_(setup.sampleRate),
          inputs_(setup.count(In)),
          channels_(arena.take<Channel>(channels(setup)), channels(setup)),
          outputs_(arena.take<float*>(channels(setup))),
          pace_(inputs_, channels(setup), arena) {}

    void start() noexcept { pace_.start(); }

    void preview(const Block& block) const noexcept {
        if (const Model model(block.storage(Net)); model) listen(model, block, 0);
    }

    Fault process(const Block& block) noexcept {
        const Model& model = open(block.storage(Net));
        if (!model) return Model::fault(Net);
        ++model.directory().beats;
        SharedOutput shared(model, block,
                            static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(this)) | 1);
        Fault fault;
        if (shared.isAnothers()) {
            shared.read(channels_.size());
            for (int i = 0; i < channels_.size(); ++i) restartAt(i, block.out(i)[block.frames - 1]);
        } else {
            absorbEdits(model, block);
            fault = move(model, block);
            shared.write(channels_.size());
        }
        hasRun_ = true;
        return fault;
    }

private:
    static constexpr double kMostStepsPerSecond = 192000.0 * kMostOversampling;
    static constexpr double kGuardsRate = 48000;

    struct Channel {
        float before;  // what the network gave when the last block ended
        JumpGlide glide;
    };

    /// Laying the view out takes as long as a small network's steps, so it is kept while it fits.
    const Model& open(const Storage& storage) noexcept {
        const bool fits = model_ && storage.words() == reinterpret_cast<float*>(&model_.header()) &&
                          storage.frames == size_ && model_.header().magic == magic_ &&
                          std::memcmp(&model_.header().shape, &model_.shape(), sizeof(Shape)) == 0;
        if (fits) return model_;
        model_ = Model(storage);
        size_ = storage.frames;
        if (model_) magic_ = model_.header().magic;
        return model_;
    }

    /// The guard counts its silence in steps, of which a slow network makes too few.
    void hurryGuard(const Model& model, int frames) const noexcept {
        Model::Guard& guard = model.header().guard;
        const auto passed = static_cast<int>(frames * kGuardsRate / sampleRate_);
        const auto hurry = [&](std::int32_t& left) { left = std::max<int>(left, passed) - passed; };
        hurry(guard.fadeFrames);
        if (!guard.isHeld) hurry(guard.trialFrames);
    }

    /// The guard has faded the outputs, so that the masses' places do not count.
    static bool isMuted(const Model& model) noexcept {
        return model.header().guard.isHeld || model.header().guard.trialFrames > 0;
    }

    Span<float* const> outputsOf(const Block& block) const noexcept {
        for (int i = 0; i < channels_.size(); ++i) outputs_[i] = block.out(i);
        return {outputs_, channels_.size()};
    }

    /// Writes what the network gives as it stands.
    void listen(const Model& model, const Block& block, int frame) const noexcept {
        giveOutputs(model, {{}, outputsOf(block)}, frame);
    }

    void restartAt(int channel, float value) noexcept {
        if (!std::isfinite(value)) value = 0;
        channels_[channel] = {value, {}};
        pace_.hold(channel, value);
    }

    void absorbEdits(const Model& model, const Block& block) noexcept {
        for (int i = 0; i < channels_.size() && block.isResumed; ++i) restartAt(i, 0);
        if (isMuted(model)) return;
        listen(model, block, 0);
        for (int i = 0; i < channels_.size(); ++i) {
            const float now = *block.out(i), jump = now - channels_[i].before;
            if ((!hasRun_ && !block.isResumed) || !(std::abs(jump) < kHuge)) {
                restartAt(i, now);
            } else if (jump != 0) {
                channels_[i].glide.absorb(jump);
                pace_.shift(i, jump);
            }
        }
    }

    Fault move(const Model& model, const Block& block) noexcept {
        const double fastest = kMostStepsPerSecond / std::max(1.f, fastestOf(block[Speed], block.frames));
        const double rate = model.header().rate > 0 ? std::min<double>(model.header().rate, fastest) : 0;
        Fault worst;
        pace_.play({{block.sounds[In], inputs_}, outputsOf(block), block.frames}, rate / sampleRate_,
                   block[Speed], [&](const Signals& steps) {
                       if (const Fault fault = run(model, steps)) worst = fault;
                   });

        const bool wasMuted = isMuted(model);
        if (wasMuted && rate * block[Speed][0] < kGuardsRate / 4) hurryGuard(model, block.frames);

        // The first frame lends its room.
        for (int i = 0; i < channels_.size(); ++i) channels_[i].before = *block.out(i);
        listen(model, block, 0);
        const auto pace = static_cast<float>(1 / std::max(1.0, block[Glide][0] * sampleRate_));
        for (int i = 0; i < channels_.size(); ++i) {
            std::swap(channels_[i].before, *block.out(i));
            if (wasMuted) channels_[i].before = pace_.latest(i);
            channels_[i].glide.addTo(block.out(i), block.frames, pace);
        }
        return worst;
    }

    static float fastestOf(Input speed, int frames) noexcept {
        return *std::max_element(speed.data, speed.data + (speed.isConstant() ? 1 : frames));
    }

    double sampleRate_;
    int inputs_;
    Span<Channel> channels_;
    float** outputs_;
    Pace pace_;
    Model model_;
    std::int64_t size_ = 0;
    std::uint32_t magic_ = 0;
    bool hasRun_ = false;
};

}  // namespace

const Blueprint& runBlueprint() noexcept { return blueprintOf<MassNetRun>; }

}  // namespace wellenwerk::networks
