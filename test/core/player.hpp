// A host for the core's tests: it runs one processor through the Runner, as the adapters do.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/runner.hpp"

namespace wellenwerk::test {

using Samples = std::vector<float>;

class Player {
public:
    /// `fixed` gives the values of Fixed parameters and the channel counts of audio lists.
    explicit Player(const Blueprint& blueprint, const std::vector<std::pair<int, float>>& fixed = {},
                    double sampleRate = 48000)
        : blueprint_(blueprint),
          setup_(Setup::defaults(blueprint.params, sampleRate)),
          storages_(blueprint.params.size()) {
        blueprint.prepare();
        for (const auto& [id, value] : fixed) setup_.set(blueprint.params, id, value);
        memory_.resize(Runner::memoryFor(blueprint, setup_), 0x7f);  // hosts do not clear memory either
        const auto start = Clock::now();
        runner_ = Runner::create(memory_.data(), blueprint, setup_);
        spent = Clock::now() - start;
        for (int id = 0; id < blueprint.params.size(); ++id) {
            firstInput_.push_back(static_cast<int>(sources_.size()));
            const float initial = blueprint.params[id].kind == Kind::Audio ? 0 : setup_[id];
            sources_.resize(sources_.size() + blueprint.inputCount(setup_, id), {{initial}, 0, false});
        }
    }
    Player(const Player&) = delete;

    /// A constant, from now on.
    Player& set(int id, float value) {
        sources_[firstInput_[id]] = {{value}, 0, false};
        return *this;
    }
    /// An audio-rate signal that starts now. Past its end, its last sample holds.
    Player& feed(int id, Samples signal, int channel = 0) {
        sources_[firstInput_[id] + channel] = {std::move(signal), 0, true};
        return *this;
    }
    /// An audio-rate signal that starts now, and repeats. It must outlive its use.
    Player& loop(int id, const Samples& signal, int channel = 0) {
        sources_[firstInput_[id] + channel] = {{}, 0, true, &signal};
        return *this;
    }
    Player& attach(int id, const Storage& storage) {
        storages_[id] = storage;
        return *this;
    }
    Player& attach(int id, Samples& interleaved, int channels = 1, double sampleRate = 0) {
        return attach(id, Storage::interleaved(interleaved.data(),
                                               static_cast<std::int64_t>(interleaved.size()) / channels,
                                               channels, sampleRate > 0 ? sampleRate : setup_.sampleRate));
    }

    /// The next `frames` of every output.
    std::vector<Samples> render(int frames, int blockSize = 64) {
        std::vector<Samples> result(runner_->outputCount(), Samples(frames));
        std::vector<Input> inputs(sources_.size());
        std::vector<float*> outputs(result.size());
        for (int done = 0; done < frames; done += blockSize) {
            const int count = std::min(blockSize, frames - done);
            for (std::size_t i = 0; i < sources_.size(); ++i) inputs[i] = sources_[i].next(count);
            for (std::size_t i = 0; i < result.size(); ++i) outputs[i] = result[i].data() + done;
            run(count, inputs.data(), outputs.data());
        }
        return result;
    }

    /// One block of a host that saves memory: output `i` lies on the signal at input `i + shift`, counted
    /// round the inputs that are signals. Outputs beyond their number have memory of their own.
    template <class Sample>
    std::vector<Samples> renderInPlace(int frames, std::size_t shift) {
        std::vector<std::vector<Sample>> wires;
        std::vector<Stream<Sample>> inputs;
        std::vector<Sample*> signals;
        for (Source& source : sources_) {
            const Input input = source.next(frames);
            Sample* wire = wires.emplace_back(input.data, input.data + (source.isSignal ? frames : 1)).data();
            inputs.push_back({wire, input.step});
            if (source.isSignal) signals.push_back(wire);
        }
        std::vector<Sample*> outputs(runner_->outputCount());
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            outputs[i] = i < signals.size() ? signals[(i + shift) % signals.size()]
                                            : wires.emplace_back(frames).data();
        }
        run(frames, inputs.data(), outputs.data());
        std::vector<Samples> result(outputs.size());
        for (std::size_t i = 0; i < outputs.size(); ++i) result[i].assign(outputs[i], outputs[i] + frames);
        return result;
    }

    const Blueprint& blueprint() const { return blueprint_; }
    const Setup& setup() const { return setup_; }
    const Storage& storage(int id) const { return storages_[id]; }
    std::size_t memory() const { return memory_.size(); }
    template <class P>
    P& processor() {
        return *static_cast<P*>(runner_->processor());
    }

    std::uint32_t time = 0;
    std::vector<std::string> messages;  ///< What a host would have printed.
    std::chrono::duration<double, std::micro>
        spent{};  ///< On the last block, or on being made. For benchmarks.
    static inline thread_local bool isProcessing = false;

private:
    using Clock = std::chrono::steady_clock;

    struct Source {
        Samples samples;
        std::size_t position;
        bool isSignal;
        const Samples* looped = nullptr;

        Input next(int frames) {
            if (!isSignal) return {samples.data(), 0};
            const std::size_t from = looped ? position % looped->size() : position;
            position = from + frames;
            if (!looped) {
                if (samples.size() < position) samples.resize(position, samples.back());
                return {samples.data() + from, 1};
            }
            if (position <= looped->size()) return {looped->data() + from, 1};
            samples.resize(frames);
            for (int i = 0; i < frames; ++i) samples[i] = (*looped)[(from + i) % looped->size()];
            return {samples.data(), 1};
        }
    };

    template <class Sample>
    void run(int frames, const Stream<Sample>* inputs, Sample* const* outputs) {
        isProcessing = true;
        const auto start = Clock::now();
        const Fault fault =
            runner_->run(HostBlock<Sample>{frames, time, frames, inputs, storages_.data(), outputs, {}});
        spent = Clock::now() - start;
        isProcessing = false;
        if (fault) messages.emplace_back(fault.text().data());
        time += frames;
    }

    const Blueprint& blueprint_;
    Setup setup_;
    std::vector<Storage> storages_;
    std::vector<unsigned char> memory_;
    Runner* runner_ = nullptr;
    std::vector<int> firstInput_;
    std::vector<Source> sources_;
};

/// Runs `body` with each instruction set that this machine has.
template <class Body>
void forEachIsa(Body&& body) {
    const simd::Isa before = simd::active;
    for (const simd::Isa isa : {simd::Isa::Base, simd::Isa::Avx2}) {
        if (!simd::isSupported(isa)) continue;
        simd::active = isa;
        body();
    }
    simd::active = before;
}

}  // namespace wellenwerk::test
