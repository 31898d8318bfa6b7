#include "adapter.hpp"

#include <tuple>

#include "wellenwerk/support/runner.hpp"
#include "wellenwerk/support/size_limits.hpp"

#include "buffers.hpp"
#include "synth_clock.hpp"

namespace wellenwerk::sc {
namespace {

/// The server neither constructs nor clears it.
struct Ugen : Unit {
    const char* name;
    const Blueprint* blueprint;
    void* memory;
    Runner* runner;
    Input* inputs;
    Storage* storages;
    BufferInput* buffers;
    int bufferCount;
    bool mayHaveBuffers;  // false if each buffer's number is a constant that names none
    const float* doneAction;
    SynthClock clock;
    Demands demands;
    int* demandInputs;  // by parameter, for those in `demands`
    int audioFrames;    // of an analyser at control rate, which hears them all; otherwise 0
    float** outputs;    // the UGen's own, or for such an analyser room for `audioFrames` each
};

/// What the UGen's inputs say at creation. A list of channels is led by its count.
struct Wiring {
    Setup setup;
    int inputCount = 0;  // as the Runner counts them
    int audioFrames = 0;
    Fault fault;
    std::array<char, 160> refusal{};  // of a size
    bool isTooLarge = false;          // a size that is too small plays on, at its least
};

/// The synth's own audio rate and block length.
std::pair<double, int> audioRateOf(const Unit* unit) { return {FULLRATE, FULLBUFLENGTH}; }

Wiring readWiring(const Unit& unit, const Blueprint& blueprint) {
    Wiring wiring;
    double sampleRate = unit.mRate->mSampleRate;
    if (unit.mCalcRate != calc_FullRate && blueprint.isAnalyser())
        std::tie(sampleRate, wiring.audioFrames) = audioRateOf(&unit);
    wiring.setup = Setup::defaults(blueprint.params, sampleRate);
    wiring.setup.seed = unit.mParent->mRGen->trand();
    const auto given = static_cast<int>(unit.mNumInputs);
    int input = 0;
    for (int id = 0; id < blueprint.params.size(); ++id) {
        const Param& param = blueprint.params[id];
        if (input < given && (param.kind == Kind::Fixed || param.isList)) {
            const float value = unit.mInBuf[input][0];
            wiring.setup.set(blueprint.params, id, value);
            if (param.isList && wiring.setup[id] != value) {
                wiring.fault = Fault::plain("takes %d to %d input channels", static_cast<int>(param.min),
                                            static_cast<int>(param.max));
            } else if (!isInRange(param, value)) {
                wiring.refusal = rangeRefusal(param.name, param, value);
                wiring.isTooLarge |= !(value < param.min);
            }
        }
        if (param.isList) ++input;
        input += blueprint.inputCount(wiring.setup, id);
        wiring.inputCount += blueprint.inputCount(wiring.setup, id);
    }
    const int outputs = blueprint.outputCount(wiring.setup);
    if (!wiring.fault && outputs != static_cast<int>(unit.mNumOutputs)) {
        wiring.fault = Fault::plain("the SynthDef asks for %d outputs, but these arguments give %d",
                                    static_cast<int>(unit.mNumOutputs), outputs);
    }
    return wiring;
}

/// Takes the adapter's own arrays, and returns the Runner's memory.
void* takeMemory(Ugen& ugen, const Wiring& wiring, std::size_t runnerBytes, Arena& arena) {
    const int params = ugen.blueprint->params.size();
    ugen.storages = arena.take<Storage>(params);
    ugen.buffers = arena.take<BufferInput>(
        std::count_if(ugen.blueprint->params.begin(), ugen.blueprint->params.end(),
                      [](const Param& param) { return param.kind == Kind::Storage; }));
    ugen.inputs = arena.take<Input>(wiring.inputCount);
    ugen.demandInputs = arena.take<int>(params);
    ugen.outputs = ugen.mOutBuf;
    if (wiring.audioFrames > 0) {
        ugen.outputs = arena.take<float*>(ugen.mNumOutputs);
        for (std::size_t i = 0; i < ugen.mNumOutputs; ++i) {
            auto* samples = arena.take<float>(wiring.audioFrames);
            if (ugen.outputs) ugen.outputs[i] = samples;
        }
    }
    return arena.take<std::byte>(runnerBytes);
}

/// A demand-rate UGen counts frames from 1, since 0 resets it.
float askInput(void* host, int id, int frame) {
    auto* ugen = static_cast<Ugen*>(host);
    return DemandInputA(ugen, ugen->demandInputs[id], frame + 1);
}

/// Inputs that an older SynthDef lacks take their defaults.
void connect(Ugen& ugen, const Wiring& wiring) {
    static constexpr float kSilence = 0;
    Input* stream = ugen.inputs;
    int input = 0;
    for (int id = 0; id < ugen.blueprint->params.size(); ++id) {
        const Param& param = ugen.blueprint->params[id];
        if (param.isList) ++input;
        for (const int end = input + ugen.blueprint->inputCount(wiring.setup, id); input < end;
             ++input, ++stream) {
            const bool isGiven = input < static_cast<int>(ugen.mNumInputs);
            if (isGiven && param.takesDemand && id < kMaskBits && IsDemandInput(&ugen, input)) {
                ugen.demands.inputs |= std::uint64_t{1} << id;
                ugen.demandInputs[id] = input;
                *stream = {&param.initial, 0};
            } else if (isGiven) {
                *stream = {ugen.mInBuf[input], ugen.mInput[input]->mCalcRate == calc_FullRate ? 1 : 0};
            } else {
                *stream = {param.kind == Kind::Audio ? &kSilence : &param.initial, 0};
            }
            if (std::string_view(param.name) == kDoneAction) ugen.doneAction = stream->data;
            if (param.kind != Kind::Storage) continue;
            ugen.storages[id] = {};
            ugen.buffers[ugen.bufferCount++] = {id, param.isWritten, stream->data, nullptr};
            const bool isConstant = !isGiven || ugen.mInput[input]->mFromUnit == nullptr;
            ugen.mayHaveBuffers |= !(isConstant && *stream->data < 0);
        }
    }
}

/// Looks the buffers up anew, since any of them may have been freed or replaced.
void openBuffers(Ugen& ugen, BufferLocks& locks) {
    const Span<BufferInput> inputs(ugen.buffers, ugen.bufferCount);
    for (BufferInput& input : inputs) input.buffer = findBuffer(ugen, *input.number);
    locks.acquire(inputs);
    // Member by member, which is several times faster than a copy. The others keep their defaults.
    for (const BufferInput& input : inputs) {
        const SndBuf* buffer = input.buffer;
        Storage& storage = ugen.storages[input.id];
        storage.data = buffer ? buffer->data : nullptr;
        storage.frames = buffer ? buffer->frames : 0;
        storage.channels = buffer ? buffer->channels : 0;
        storage.stride = buffer ? buffer->channels : 1;
        storage.sampleRate = buffer ? buffer->samplerate : 0;
        storage.isNamed = !(*input.number < 0);
    }
}

/// `demands` is a copy of the unit's, since the servers align a unit to four bytes only.
HostBlock<float> blockOf(const Ugen& ugen, int frames, const Demands& demands) {
    return {frames, ugen.clock.time(), ugen.clock.lead(), ugen.inputs, ugen.storages, ugen.outputs,
            {},     &demands};
}

/// Gives an analyser's outputs at control rate: the latest values, and any trigger.
void summarise(Ugen& ugen, int frames) {
    for (int i = 0; i < ugen.runner->outputCount(); ++i) {
        const float* samples = ugen.outputs[i];
        *ugen.mOutBuf[i] = ugen.runner->output(i).isTrigger ? *std::max_element(samples, samples + frames)
                                                            : samples[frames - 1];
    }
}

void tellFault(const Ugen& ugen, const Fault& fault) {
    for (const BufferInput& input : Span(ugen.buffers, ugen.bufferCount)) {
        if (input.id != fault.storage) continue;
        Print("%s: buffer %g (%s) %s\n", ugen.name, static_cast<double>(*input.number),
              ugen.blueprint->params[input.id].name, fault.text().data());
        return;
    }
    Print("%s: %s\n", ugen.name, fault.text().data());
}

void announce(Ugen& ugen) {
    if (ugen.runner->wasTriggered()) ugen.mDone = false;
    const std::uint32_t raised = ugen.runner->raised();
    for (int i = 0; raised != 0 && i < ugen.blueprint->events.size(); ++i) {
        if (((raised >> i) & 1) == 0 || !ugen.blueprint->events[i].isDone) continue;
        ugen.mDone = true;
        const float action = ugen.doneAction ? *ugen.doneAction : 0;
        if (action >= 1 && action <= param::doneAction().max) DoneAction(static_cast<int>(action), &ugen);
    }
}

void next(Unit* unit, int frames) {
    auto& ugen = *static_cast<Ugen*>(unit);
    ugen.clock.tick(*ugen.mWorld);
    BufferLocks locks;
    if (ugen.mayHaveBuffers) openBuffers(ugen, locks);
    if (ugen.audioFrames > 0) frames = ugen.audioFrames;
    if (const Fault fault = ugen.runner->run(blockOf(ugen, frames, Demands(ugen.demands))))
        tellFault(ugen, fault);
    if (ugen.audioFrames > 0) summarise(ugen, frames);
    announce(ugen);
}

void giveUp(Ugen& ugen, const Fault& fault) {
    tellFault(ugen, fault);
    ugen.mCalcFunc = ClearUnitOutputs;
    ugen.mDone = true;
    ClearUnitOutputs(&ugen, 1);
}

void destroy(Unit* unit) {
    if (void* memory = static_cast<Ugen*>(unit)->memory) RTFree(unit->mWorld, memory);
}

}  // namespace

void construct(Unit* unit, const Blueprint& blueprint, const char* name) {
    auto& ugen = *static_cast<Ugen*>(unit);
    ugen.name = name;
    ugen.blueprint = &blueprint;
    ugen.memory = nullptr;
    ugen.buffers = nullptr;
    ugen.bufferCount = 0;
    ugen.mayHaveBuffers = false;
    ugen.doneAction = nullptr;
    ugen.clock = SynthClock(unit);
    ugen.demands = {0, &ugen, askInput};

    const Wiring wiring = readWiring(ugen, blueprint);
    if (wiring.isTooLarge) return giveUp(ugen, Fault::plain(wiring.refusal.data()));
    if (wiring.refusal[0]) tellFault(ugen, Fault::plain(wiring.refusal.data()));
    if (wiring.fault) return giveUp(ugen, wiring.fault);

    const std::size_t runnerBytes = Runner::memoryFor(blueprint, wiring.setup);
    Arena counter;
    takeMemory(ugen, wiring, runnerBytes, counter);
    ugen.memory = RTAlloc(ugen.mWorld, counter.size());
    if (!ugen.memory) {
        return giveUp(ugen,
                      Fault::plain("out of real-time memory (it needs %d KB); raise the server's memSize",
                                   static_cast<int>(counter.size() / 1024 + 1)));
    }
    Arena arena(ugen.memory);
    ugen.runner = Runner::create(takeMemory(ugen, wiring, runnerBytes, arena), blueprint, wiring.setup);
    connect(ugen, wiring);
    ugen.audioFrames = wiring.audioFrames;
    ugen.mCalcFunc = next;

    BufferLocks locks;
    openBuffers(ugen, locks);
    ugen.runner->preview(blockOf(ugen, 1, Demands(ugen.demands)));
    if (ugen.audioFrames > 0) summarise(ugen, 1);
}

void defineUnit(const char* name, void (*constructor)(Unit*)) {
    DefineUnit(name, sizeof(Ugen), constructor, destroy, kUnitDef_CantAliasInputsToOutputs);
}

}  // namespace wellenwerk::sc
