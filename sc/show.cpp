// The show of a basin or a network. Its link lives in the plugin, and so outlasts Cmd-period.
//
//   /b_gen BUFFER WaterShow BUFFER make NAME       reads the settings that were kept under that name
//   /b_gen BUFFER WaterShow BUFFER set KEY VALUE...
//   /b_gen BUFFER WaterShow BUFFER start OPEN      with 1, it also opens the page
//   /b_gen BUFFER WaterShow BUFFER end
//
// The UGen WaterShowTap(BUFFER) is the audio thread's end. It replies to /wellenwerk/show with a notice's
// type and bytes, or with kStone or kKey and the event's numbers.
#include <thread>

#include "show_link.hpp"
#include "show_settings.hpp"

#include "buffers.hpp"
#include "report.hpp"

namespace wellenwerk::sc {
namespace {

constexpr int kMostShows = 16;
constexpr int kStone = 10, kKey = 11;
constexpr const char* kReply = "/wellenwerk/show";

/// Only the command thread changes one. The audio thread passes by while `isBusy`.
struct Slot {
    std::atomic<int> buffer{-1};
    std::atomic<bool> isBusy{false};
    std::shared_ptr<show::Settings> settings;
    std::unique_ptr<show::Link> link;

    void replace(std::unique_ptr<show::Link> fresh) {
        while (isBusy.exchange(true)) std::this_thread::yield();
        link.swap(fresh);
        isBusy = false;
    }
};

auto& slots = *new std::array<Slot, kMostShows>;  // synths may outlast the plugin's statics

Slot* findSlot(int buffer) noexcept {
    for (Slot& slot : slots) {
        if (slot.buffer == buffer) return &slot;
    }
    return nullptr;
}

void make(int buffer, const std::string& name) {
    Slot* slot = findSlot(buffer);
    if (slot && slot->settings->name() == name) return;
    if (!slot) slot = findSlot(-1);
    if (!slot) throw std::runtime_error("a server has at most " + std::to_string(kMostShows) + " shows");
    slot->replace(nullptr);
    slot->settings = std::make_shared<show::Settings>(name);
    slot->buffer = buffer;
    if (!slot->settings->trouble().empty()) throw std::runtime_error(slot->settings->trouble());
}

void obey(int buffer, sc_msg_iter& arguments) {
    const std::string verb = textIn(arguments);
    if (verb == "make") return make(buffer, textIn(arguments, "water"));
    Slot* slot = findSlot(buffer);
    if (!slot) return;
    if (verb == "set") {
        const std::string key = textIn(arguments);
        show::Settings::Items items;
        while (arguments.remain() > 0) {
            const char tag = arguments.nextTag();
            if (!tag || !std::strchr("sifd", tag))
                throw std::runtime_error(key + " takes only numbers and texts");
            items.push_back(tag == 's' ? settings::Value(textIn(arguments)) : double{arguments.getf()});
        }
        slot->settings->set(key, std::move(items));
    } else if (verb == "start") {
        if (!slot->link || slot->link->hasFailed())
            slot->replace(std::make_unique<show::Link>(slot->settings));
        if (arguments.geti() != 0) slot->link->open();
    } else if (verb == "end") {
        slot->replace(nullptr);
        slot->buffer = -1;
        slot->settings.reset();
    } else {
        throw std::runtime_error("has no command '" + verb + "'");
    }
}

void command(World* world, SndBuf*, sc_msg_iter* arguments) {
    try {
        if (!world->mRealTime) throw std::runtime_error("needs a server in real time");
        const int buffer = arguments->geti(-1);
        if (buffer < 0) throw std::runtime_error("needs the number of a Buffer");
        obey(buffer, *arguments);
    } catch (const std::exception& error) {
        Print("WaterShow: %s\n", messageOf(error));
    }
}

struct TapUnit : Unit {
    float number;
    show::Grip grip;
};

/// Calls `action` with the unit's Buffer, which is locked meanwhile.
template <class Action>
void withSubject(const TapUnit& unit, Action action) {
    std::array inputs{BufferInput{0, true, &unit.number, findBuffer(unit, unit.number)}};
    BufferLocks locks;
    locks.acquire({inputs.data(), 1});
    const SndBuf* buffer = inputs[0].buffer;
    action(buffer ? Storage::interleaved(buffer->data, buffer->frames, buffer->channels, 0) : Storage{});
}

void reply(TapUnit& unit, const show::Event& event) {
    const std::array values{static_cast<float>(event.id),
                            static_cast<float>(event.column),
                            static_cast<float>(event.row),
                            event.x,
                            event.y,
                            event.value};
    SendNodeReply(&unit.mParent->mNode, event.isKey ? kKey : kStone, kReply, static_cast<int>(values.size()),
                  values.data());
}

void reply(TapUnit& unit, const show::Notice& notice) {
    std::array<float, sizeof notice.text> bytes{};
    std::size_t count = 0;
    for (; notice.text[count] != 0; ++count) bytes[count] = static_cast<unsigned char>(notice.text[count]);
    SendNodeReply(&unit.mParent->mNode, notice.type, kReply, static_cast<int>(count), bytes.data());
}

void nextTap(Unit* base, int) {
    auto& unit = *static_cast<TapUnit*>(base);
    Slot* slot = unit.number >= 0 ? findSlot(static_cast<int>(unit.number)) : nullptr;
    if (!slot || slot->isBusy.exchange(true)) return;
    if (show::Link* link = slot->link.get()) {
        const World& world = *unit.mWorld;
        const double blocks = static_cast<std::uint32_t>(world.mBufCounter);
        withSubject(unit, [&](const Storage& subject) {
            link->publish(subject, blocks * world.mBufLength / world.mSampleRate);
            for (show::Event event; link->play(subject, unit.grip, event);) reply(unit, event);
        });
        for (show::Notice notice; link->take(notice);) reply(unit, notice);
    }
    slot->isBusy = false;
}

void constructTap(Unit* base) {
    auto& unit = *static_cast<TapUnit*>(base);
    const float number = unit.mNumInputs > 0 ? unit.mInBuf[0][0] : -1;
    unit.number = number >= 0 && number < static_cast<float>(unit.mWorld->mNumSndBufs) ? number : -1;
    new (&unit.grip) show::Grip();
    unit.mCalcFunc = nextTap;
    ClearUnitOutputs(base, 1);
}

void destroyTap(Unit* base) {
    auto& unit = *static_cast<TapUnit*>(base);
    if (unit.grip.fingers == 0 && !unit.grip.isHolding) return;
    withSubject(unit, [&](const Storage& subject) { unit.grip.release(subject); });
}

}  // namespace

void defineShow() {
    defineBufferCommand("WaterShow", command);
    ft->fDefineUnit("WaterShowTap", sizeof(TapUnit), constructTap, destroyTap, 0);
}

}  // namespace wellenwerk::sc
