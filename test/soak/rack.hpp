// A lean host for long runs. Its inputs repeat with every round, and it keeps one round of every output.
#pragma once

#include <list>
#include <stdexcept>

#include "catalogue.hpp"
#include "signals.hpp"

namespace wellenwerk::test {

inline constexpr int kSecond = 48000;
inline constexpr int kRoundSeconds = 4;
inline constexpr int kRound = kRoundSeconds * kSecond;

/// One processor with its connections.
class Unit {
public:
    explicit Unit(const Blueprint& made) : blueprint(made), storages_(made.params.size()) {
        const Setup setup = Setup::defaults(made.params, kSecond);
        made.prepare();
        memory_.resize(Runner::memoryFor(made, setup));
        runner_ = Runner::create(memory_.data(), made, setup);
        constants_.resize(made.params.size());
        for (int id = 0; id < made.params.size(); ++id) {
            firstInput_.push_back(static_cast<int>(sources_.size()));
            constants_[id] = made.params[id].kind == Kind::Audio ? 0 : setup[id];
            sources_.resize(sources_.size() + made.inputCount(setup, id), {&constants_[id], 0});
        }
        firstInput_.push_back(static_cast<int>(sources_.size()));
        inputs_ = sources_;
        tapes.resize(runner_->outputCount(), Samples(kRound));
        outputs_.resize(tapes.size());
    }
    Unit(const Unit&) = delete;

    Unit& set(std::string_view name, float value) {
        constants_[find(name)] = value;
        return connect(name, {&constants_[find(name)], 0});
    }
    /// `round` goes to all channels, and must outlive the unit. It may be the tape of an earlier unit.
    Unit& feed(std::string_view name, const Samples& round) { return connect(name, {round.data(), 1}); }
    Unit& attach(std::string_view name, Samples& words) {
        storages_[find(name)] =
            Storage::interleaved(words.data(), static_cast<std::int64_t>(words.size()), 1, kSecond);
        return *this;
    }

    void play(int frame, std::uint32_t time) {
        for (std::size_t i = 0; i < inputs_.size(); ++i)
            inputs_[i].data = sources_[i].data + std::ptrdiff_t{frame} * sources_[i].step;
        for (std::size_t i = 0; i < outputs_.size(); ++i) outputs_[i] = tapes[i].data() + frame;
        const Fault fault = runner_->run(HostBlock<float>{
            kMaxFrames, time, kMaxFrames, inputs_.data(), storages_.data(), outputs_.data(), {}});
        if (fault) throw std::runtime_error(std::string(blueprint.name) + ": " + fault.text().data());
        if (runner_->raised() != 0) ++events;
    }

    template <class P>
    P& processor() {
        return *static_cast<P*>(runner_->processor());
    }

    const Blueprint& blueprint;
    std::vector<Samples> tapes;  ///< The last round, by output.
    int events = 0;              ///< In the last round.

private:
    int find(std::string_view name) const {
        const int id = findParam(blueprint.params, name);
        if (id < 0) throw std::logic_error(std::string(blueprint.name) + " has no " + std::string(name));
        return id;
    }
    Unit& connect(std::string_view name, Input source) {
        const int id = find(name);
        for (int i = firstInput_[id]; i < firstInput_[id + 1]; ++i) inputs_[i] = sources_[i] = source;
        return *this;
    }

    std::vector<float> constants_;
    std::vector<Storage> storages_;
    std::vector<unsigned char> memory_;
    Runner* runner_ = nullptr;
    std::vector<int> firstInput_;
    std::vector<Input> sources_;
    std::vector<Input> inputs_;
    std::vector<float*> outputs_;
};

/// Every processor of the catalogue, with a tone at its audio inputs, a trigger twice a second, and storage.
class Rack {
public:
    static constexpr double kHertz = 441;
    static constexpr double kLevel = 0.5;

    Rack() {
        // Writers run first, and then the one whose answers other units play.
        const auto rank = [](const Blueprint* blueprint) {
            const auto writes = [](const Param& param) { return param.isWritten && param.isRequired; };
            if (std::any_of(blueprint->params.begin(), blueprint->params.end(), writes)) return 0;
            return blueprint->name == std::string_view("WavesetSelector") ? 1 : 2;
        };
        for (int turn = 0; turn <= 2; ++turn) {
            for (const Blueprint* blueprint : allProcessors()) {
                if (rank(blueprint) == turn) provide(units.emplace_back(*blueprint));
            }
        }
    }

    Unit& operator[](std::string_view name) {
        for (Unit& unit : units) {
            if (name == unit.blueprint.name) return unit;
        }
        throw std::logic_error("the catalogue lacks " + std::string(name));
    }

    /// Keeps samples for as long as the rack lasts.
    Samples& keep(Samples samples) { return kept_.emplace_back(std::move(samples)); }

    void playRound() {
        for (Unit& unit : units) unit.events = 0;
        for (int frame = 0; frame < kRound; frame += kMaxFrames, time += kMaxFrames) {
            for (Unit& unit : units) unit.play(frame, time);
        }
    }

    std::list<Unit> units;
    std::uint32_t time = 0;
    Samples wavesets = makeStore("WavesetData", {kRound, 2000});  // no power of two, which would hide a wrap
    Samples basin = makeStore("WaterMesh", {});

private:
    static Samples makeStore(std::string_view name, const std::vector<float>& sizes) {
        for (const StoreType* type : allStores()) {
            if (name != type->name) continue;
            Setup setup = Setup::defaults(type->params, kSecond);
            std::copy(sizes.begin(), sizes.end(), setup.values.begin());
            Samples words(type->size(setup));
            type->format(setup, words.data());
            return words;
        }
        throw std::logic_error("the catalogue lacks " + std::string(name));
    }

    void provide(Unit& unit) {
        for (const Param& param : unit.blueprint.params) {
            if (param.kind == Kind::Audio) unit.feed(param.name, tone_);
            if (param.kind == Kind::Trigger && param.hasInlet) unit.feed(param.name, pulses_);
            if (param.kind != Kind::Storage || !param.isRequired) continue;
            const bool isStore = param.holds == Holds::Wavesets || param.holds == Holds::Basin;
            unit.attach(param.name, !isStore ? record_ : param.holds == Holds::Basin ? basin : wavesets);
        }
    }

    Samples tone_ = sine(kRound, kHertz, kLevel);
    Samples record_ = sine(kSecond, kHertz, kLevel);
    Samples pulses_ = generate(kRound, [](int i) { return i % (kSecond / 2) == 101; });
    std::list<Samples> kept_;
};

}  // namespace wellenwerk::test
