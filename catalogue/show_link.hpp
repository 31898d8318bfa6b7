// A host's link to `wellenwerk show`. Threads of its own start the program and use its pipes, so none of
// these calls waits. In each block the audio thread does this, which takes no lock and allocates nothing:
//
//   link.publish(subject, seconds);
//   for (Event event; link.play(subject, grip, event);) tell(event);
//   for (Notice notice; link.take(notice);) tell(notice);
#pragma once

#include <array>
#include <memory>

#include "show_messages.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::show {

class Settings;

/// A stone that has fallen, or a key of the pad.
struct Event {
    bool isKey = false;
    int id = 0, column = 0, row = 0;
    float x = 0, y = 0;
    float value = 0;  ///< A stone's force; 1 while a key is down.
};

/// What the pages hold down. It outlives a link, so that the host can let go afterwards.
struct Grip {
    unsigned fingers = 0;  ///< A bit for each.
    bool isHolding = false;
    std::array<Event, kFingers> keys{};

    void release(const Storage& subject) noexcept;
    /// Lifts one key. False if none is down.
    bool liftKey(Event& event) noexcept;
};

struct Notice {
    enum Type {
        Addresses,  ///< The local one; then, with the network on, the player's and the watcher's.
        Line,
        Warning,
        Failure,  ///< The link has ended.
        Missing,  ///< A warning that there is nothing to show.
    };
    Type type = Line;
    std::array<char, 512> text{};
};

class Link {
public:
    /// It starts the program again if that crashes, or if `port` or `network` changes.
    explicit Link(std::shared_ptr<Settings> settings);
    /// The program ends a moment later. A new link waits for that, so it finds the port free.
    ~Link();
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    /// Tells the address, and opens the page unless `browser` is 0.
    void open() noexcept;
    bool hasFailed() const noexcept;

    /// Passes on the newest step of a basin or a network, if one is due and there is room.
    void publish(const Storage& subject, double seconds) noexcept;
    /// Plays the touches that have come, up to one that the host should know of. False if there is none.
    bool play(const Storage& subject, Grip& grip, Event& event) noexcept;
    bool take(Notice& notice) noexcept;

private:
    class Run;
    std::shared_ptr<Run> run_;
};

}  // namespace wellenwerk::show
