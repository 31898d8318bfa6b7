// The self-test's trials of the five instruments.
#include <complex>
#include <list>
#include <map>

#include "../catalogue.hpp"
#include "check.hpp"
#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/runner.hpp"

namespace wellenwerk::check {
namespace {

using Samples = std::vector<float>;

constexpr int kRate = 48000;
constexpr int kFrames = 384 * kMaxFrames;
/// The frames at the end that are measured.
constexpr int kSteady = 4800;

Samples sine(double hertz) {
    Samples samples(kFrames);
    for (int i = 0; i < kFrames; ++i)
        samples[i] = static_cast<float>(0.5 * std::sin(kTwoPi * hertz * (i + 0.5) / kRate));
    return samples;
}

Samples newStore(std::string_view name, const std::vector<float>& sizes) {
    for (const StoreType* type : allStores()) {
        if (name != type->name) continue;
        Setup setup = Setup::defaults(type->params, kRate);
        std::copy(sizes.begin(), sizes.end(), setup.values.begin());
        Samples words(type->size(setup));
        type->format(setup, words.data());
        return words;
    }
    throw std::runtime_error(std::string(name) + " is missing");
}

/// The amplitude at one frequency from frame `first` on, under a Hann window.
double levelAt(const Samples& samples, double hertz, int first = kFrames - kSteady, int stride = 1) {
    const double count = kFrames - first;
    std::complex<double> total;
    for (int i = first; i < kFrames; i += stride)
        total += samples[i] * (1 - std::cos(kTwoPi * (i - first) / count)) *
                 std::polar(1.0, kTwoPi * hertz * i / kRate);
    return 2 * stride * std::abs(total) / count;
}

void expect(const std::string& what, double found, double wanted, double tolerance = 0.005) {
    if (std::abs(found - wanted) <= tolerance * wanted) return;
    throw std::runtime_error(what + " is " + std::to_string(found) + ", but should be " +
                             std::to_string(wanted));
}

/// A processor in the Runner, as in a host.
class Unit {
public:
    /// Constants, and signals or storage, by the names of their parameters.
    using Numbers = std::map<std::string, float>;
    using Arrays = std::map<std::string, Samples*>;

    Unit(const Blueprint& blueprint, const Numbers& numbers, const Arrays& arrays)
        : name_(blueprint.name), storages_(blueprint.params.size()), values_(blueprint.params.size()) {
        blueprint.prepare();
        const Setup setup = Setup::defaults(blueprint.params, kRate);
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            Samples* array = arrays.count(param.name) ? arrays.at(param.name) : nullptr;
            values_[id] = numbers.count(param.name)   ? numbers.at(param.name)
                          : param.kind == Kind::Audio ? 0
                                                      : param.initial;
            const bool isStored = array && param.kind == Kind::Storage;
            if (isStored)
                storages_[id] =
                    Storage::interleaved(array->data(), static_cast<std::int64_t>(array->size()), 1, kRate);
            inputs_.resize(inputs_.size() + blueprint.inputCount(setup, id),
                           array && !isStored ? Input{array->data(), 1} : Input{&values_[id], 0});
        }
        memory_.resize(Runner::memoryFor(blueprint, setup));
        runner_ = Runner::create(memory_.data(), blueprint, setup);
        out.assign(runner_->outputCount(), Samples(kFrames));
    }

    void run(int time) {
        std::vector<float*> outputs;
        for (Samples& output : out) outputs.push_back(&output[time]);
        const Fault fault = runner_->run(HostBlock<float>{kMaxFrames,
                                                          static_cast<std::uint32_t>(time),
                                                          kMaxFrames,
                                                          inputs_.data(),
                                                          storages_.data(),
                                                          outputs.data(),
                                                          {}});
        if (fault) throw std::runtime_error(name_ + ": " + fault.text().data());
        for (Input& input : inputs_) input.data += std::ptrdiff_t{input.step} * kMaxFrames;
    }

    std::vector<Samples> out;

private:
    std::string name_;
    std::vector<Storage> storages_;
    Samples values_;
    std::vector<Input> inputs_;
    std::vector<std::byte> memory_;
    Runner* runner_ = nullptr;
};

class Stage {
public:
    explicit Stage(const std::vector<const Blueprint*>& processors) : processors_(processors) {}

    /// Returns its outputs, which `play` fills.
    const std::vector<Samples>& add(const std::string& name, const Unit::Numbers& numbers,
                                    const Unit::Arrays& arrays = {}) {
        for (const Blueprint* blueprint : processors_) {
            if (name == blueprint->name) return units_.emplace_back(*blueprint, numbers, arrays).out;
        }
        throw std::runtime_error(name + " is missing");
    }
    void play() {
        for (int time = 0; time < kFrames; time += kMaxFrames) {
            for (Unit& unit : units_) unit.run(time);
        }
    }

private:
    const std::vector<const Blueprint*>& processors_;
    std::list<Unit> units_;
};

void wavesets(Stage stage) {
    Samples store = newStore("WavesetData", {2 * kFrames, 1000}), tone = sine(480);
    stage.add("WavesetAnalysis", {}, {{"wsData", &store}, {"in", &tone}});
    const auto& duration = stage.add("WavesetGetFeature", {{"idx", 5}}, {{"wsData", &store}});
    const auto& voice =
        stage.add("WavesetSynthContinuous", {{"idx", 5}, {"rate", 1.5f}}, {{"wsData", &store}});
    stage.play();
    expect("WavesetGetFeature's period of 480 Hz, in ms,", 1000 * duration[0].back(), 1000.0 / 480);
    expect("WavesetSynthContinuous's level a fifth higher", levelAt(voice[0], 720), 0.5);
}

void turntable(Stage stage) {
    Samples record = sine(1000);
    const auto& deck = stage.add("LoopBufferScratch", {{"rate", 0.75f}}, {{"bufnum", &record}});
    stage.play();
    expect("LoopBufferScratch's level a fourth lower", levelAt(deck[0], 750), 0.5);
}

/// With one sound in all microphones, only the distance matters. By default they stand at 1.4 m.
void directivity(Stage stage) {
    Samples tone = sine(1000);
    const Unit::Numbers place{{"azimuth", 40}, {"elevation", 10}, {"distance", 2.8f}};
    const auto& mix = stage.add("DirectivityInterp", place, {{"in", &tone}});
    const auto& blend = stage.add("DirectivitySpectral", place, {{"in", &tone}});
    stage.play();
    expect("DirectivityInterp's level at twice the radius", levelAt(mix[0], 1000), 0.25);
    expect("DirectivitySpectral's level at twice the radius", levelAt(blend[0], 1000), 0.25);
}

/// The lowest mode of a square of masses inside a fixed rim.
void water(Stage stage) {
    constexpr float kSide = 15, kStiffness = 0.25f, kSpeed = 10;
    Samples basin = newStore("WaterMesh", {kSide, kSide});
    stage.add("WaterMeshRun",
              {{"trig", 1}, {"damping", 0}, {"stiffness", kStiffness}, {"restPull", 0}, {"speed", kSpeed}},
              {{"basin", &basin}});
    const auto& probe = stage.add("MeshProbe", {}, {{"basin", &basin}});
    stage.play();
    const double turn = std::acos(1 - 2 * kStiffness * (1 - std::cos(kPi / (kSide + 1))));
    const double wanted = turn / kTwoPi * 120 * kSpeed;
    double found = 0, most = 0;
    for (int step = -100; step <= 100; ++step) {
        const double hertz = wanted * (1 + step * 0.002), level = levelAt(probe[0], hertz, 0, 64);
        if (level > most) most = level, found = hertz;
    }
    expect("the lowest frequency of WaterMeshRun's basin at a MeshProbe", found, wanted);
}

void passages(Stage stage) {
    Samples tone = sine(880);
    const auto& chroma = stage.add("PassageChroma", {}, {{"in", &tone}});
    stage.play();
    expect("PassageChroma's share of A in 880 Hz", chroma[9].back(), 1, 0.05);
}

}  // namespace

std::string playInstruments(const std::vector<const Blueprint*>& processors) {
    for (const auto trial : {wavesets, turntable, directivity, water, passages}) trial(Stage(processors));
    return "wavesets, turntable, directivity, water and passages agree with the maths";
}

}  // namespace wellenwerk::check
