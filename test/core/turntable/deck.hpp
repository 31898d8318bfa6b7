#pragma once

#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/turntable/processors.hpp"

namespace wellenwerk::test {

using Deck = turntable::LoopBufferScratch;

/// A mono deck at 48 kHz with a record on it.
struct DeckPlayer : Player {
    enum Out { Sound, Position, Speed };

    explicit DeckPlayer(Samples sound, double soundRate = 48000)
        : Player(blueprintOf<Deck>), record(std::move(sound)) {
        attach(Deck::Bufnum, record, 1, soundRate);
    }

    /// The next `frames` of sound. They are added to `heard`, too.
    Samples listen(int frames) {
        Samples sound = render(frames)[Sound];
        heard.insert(heard.end(), sound.begin(), sound.end());
        return sound;
    }

    Samples record;
    Samples heard;
};

/// A second of 50 Hz that starts and ends on a crest, where a cut is loudest.
inline Samples hum() { return sine(48000, 50, 1, kPi / 2); }

/// The hum's own steps reach 0.007 per unit of speed, and a fade of 4 ms between its extremes adds 0.016.
inline constexpr double kSmoothStep = 0.025;

}  // namespace wellenwerk::test
