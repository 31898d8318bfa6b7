// The UGen that the event type \waveset plays. Its inputs are the store, and then those of `wavesets::Note`.
#include "adapter.hpp"
#include "wellenwerk/support/denormals.hpp"
#include "wellenwerk/wavesets/note.hpp"

#include "buffers.hpp"
#include "synth_clock.hpp"

namespace wellenwerk::sc {
namespace {

using wavesets::Note;

constexpr const char* kName = "WavesetEventVoice";

/// The server neither constructs nor clears it.
struct NoteUnit : Unit {
    void* memory;
    Note* note;
    SynthClock clock;
};

/// Frees the synth a block after the sound has ended, which OffsetOut may still need.
void end(Unit* unit, int frames) {
    ClearUnitOutputs(unit, frames);
    unit->mDone = true;
    DoneAction(2, unit);
}

/// Only sclang knows the name of a store that is not there, so a live server leaves that message to it.
void tellFault(Unit& unit, const Storage& storage, const Fault& fault) {
    const float* number = unit.mInBuf[0];
    if (!storage.data && unit.mWorld->mRealTime) {
        SendNodeReply(&unit.mParent->mNode, -1, "/wellenwerk_no_store", 1, number);
    } else {
        Print("WavesetEventType: buffer %g (wsData) %s\n", static_cast<double>(*number),
              storage.data ? fault.text().data() : "is missing or empty");
    }
}

void nextNote(Unit* base, int frames) {
    auto& unit = *static_cast<NoteUnit*>(base);
    const FlushDenormals flush;
    unit.clock.tick(*unit.mWorld);
    BufferInput input{0, false, unit.mInBuf[0], findBuffer(unit, unit.mInBuf[0][0])};
    BufferLocks locks;
    locks.acquire({&input, 1});
    Storage storage;
    if (const SndBuf* buffer = input.buffer) {
        storage.data = buffer->data;
        storage.frames = buffer->frames;
        storage.channels = storage.stride = buffer->channels;
    }
    Note::Values values;
    for (std::size_t id = 0; id < values.size(); ++id) values[id] = unit.mInBuf[1 + id][0];

    std::array<float, std::size_t{kMaxChannels} * kMaxFrames> outs;
    Block block;
    block.storages = &storage;
    block.outs = outs.data();
    for (int offset = 0; offset < frames; offset += kMaxFrames) {
        block.frames = std::min(kMaxFrames, frames - offset);
        block.time = unit.clock.time() + static_cast<std::uint32_t>(offset);
        block.lead = unit.clock.lead() - offset;
        if (const Fault fault = unit.note->process(block, values)) tellFault(unit, storage, fault);
        for (int output = 0; output < static_cast<int>(unit.mNumOutputs); ++output) {
            std::transform(block.out(output), block.out(output) + block.frames, unit.mOutBuf[output] + offset,
                           [](float sample) { return std::isfinite(sample) ? sample : 0; });
        }
    }
    if (unit.note->isDone()) unit.mCalcFunc = end;
}

void constructNote(Unit* base) {
    auto& unit = *static_cast<NoteUnit*>(base);
    const auto outputs = static_cast<int>(unit.mNumOutputs);
    unit.memory = nullptr;
    unit.mCalcFunc = end;
    ClearUnitOutputs(base, 1);
    if (unit.mNumInputs != 1 + Note::params.size() || outputs < 1 || outputs > kMaxChannels) {
        Print("WavesetEventType: its classes and its plugin are of different versions\n");
        return;
    }
    Arena counter;
    counter.take<std::byte>(sizeof(Note));
    [[maybe_unused]] const Note counted(outputs, unit.mRate->mSampleRate, counter);
    unit.memory = RTAlloc(unit.mWorld, counter.size());
    if (!unit.memory) {
        Print("WavesetEventType: out of real-time memory; raise the server's memSize\n");
        return;
    }
    Arena arena(unit.memory);
    void* room = arena.take<std::byte>(sizeof(Note));
    unit.note = new (room) Note(outputs, unit.mRate->mSampleRate, arena);
    unit.clock = SynthClock(base);
    unit.mCalcFunc = nextNote;
}

void destroyNote(Unit* unit) {
    if (void* memory = static_cast<NoteUnit*>(unit)->memory) RTFree(unit->mWorld, memory);
}

}  // namespace

void defineWavesetNote() { ft->fDefineUnit(kName, sizeof(NoteUnit), constructNote, destroyNote, 0); }

}  // namespace wellenwerk::sc
