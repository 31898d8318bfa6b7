// Key lock: the sound plays at its own pitch, so it drifts from the needle, and hops to catch up.
// This is WSOLA, waveform-similarity overlap-add (Verhelst and Roelands, 1993), with transient preservation,
// and with a splice only where the drift asks for one.
//
// A hop leads to a place with the same waveform, so that a note keeps its phase and thus its pitch. No hop
// crosses an attack, which would double or drop it, and the hops before an attack aim to bring it on time.
#pragma once
// IWYU pragma: private

#include <optional>

#include "wellenwerk/turntable/surroundings.hpp"

namespace wellenwerk::turntable {

class KeyLock {
public:
    static constexpr double kSlowest = 0.5;
    static constexpr double kFastest = 2;
    /// The length of a hop's crossfade, and the time from one decision to the next.
    static constexpr double kHopSeconds = 0.01;
    /// With a greater drift, the sound should simply jump to the needle.
    static constexpr double kLostSeconds = 0.3;

    using Hop = SearchRegion::Match;

    /// The part of a speed that changes only the tempo. The rest changes the pitch.
    static double tempoOf(double speed) noexcept { return std::clamp(speed, kSlowest, kFastest); }

    /// `drift` is how far the sound is ahead of the needle, in cells.
    KeyLock(const SearchRegion& around, double drift, double tempo) noexcept
        : around_(around), drift_(drift), tempo_(tempo) {}

    /// Whether a hop by so many cells leaves all attacks alone.
    bool isClear(double cells) const noexcept { return cells >= -roomBehind() && cells <= roomAhead(); }

    std::optional<Hop> choose() const noexcept {
        const int attack = around_.nextAttack();
        const bool isAiming = attack < SearchRegion::kAhead && !mayCrossAttacks();
        const double wanted = isAiming ? -(drift_ + attack * (1 - tempo_)) / tempo_ : -drift_;
        if (std::abs(wanted) < (isAiming ? kShortest : kToleratedDrift)) return {};
        // Time mends a drift against the tempo's own, which aiming leaves behind.
        if (!isAiming && !mayCrossAttacks() && wanted * (tempo_ - 1) < 0) return {};

        const int direction = wanted > 0 ? 1 : -1;
        const double aim = std::abs(wanted) + (isAiming ? 0 : kToleratedDrift);
        const int room = mayCrossAttacks() ? kLongest : direction > 0 ? roomAhead() : roomBehind();
        const int longest = static_cast<int>(std::min<double>({double{kLongest}, 1.0 * room, 2 * aim}));
        const int place = bestPlace(direction, longest, std::min<double>(aim, longest),
                                    isAiming ? 20 * kMs : 60 * kMs, std::abs(drift_) < kLevelGuardDrift);
        if (place == 0) return {};
        return around_.refine(place);
    }

private:
    static constexpr int kMs = SearchRegion::kPerMs;
    static constexpr int kShortest = 3 * kMs;
    static constexpr int kLongest = 50 * kMs;
    static constexpr int kToleratedDrift = 12 * kMs;     // the drift that is let be
    static constexpr int kLevelGuardDrift = 70 * kMs;    // from here on, a hop may lead to a louder place
    static constexpr int kAttackGuardDrift = 150 * kMs;  // from here on, attacks are too dense to be spared
    static constexpr int kBeforeAttack = 12 * kMs;       // room for the crossfade
    static constexpr int kAfterAttack = 14 * kMs;
    /// Going back into a hit's decay to more than this times the energy would sound like a second hit.
    static constexpr float kLouder = 1.3f;
    /// This share of the loudest energy nearby is too faint for that.
    static constexpr float kMasked = 0.02f;

    bool mayCrossAttacks() const noexcept { return std::abs(drift_) > kAttackGuardDrift; }

    int roomBehind() const noexcept {
        return around_.nextAttack() < kBeforeAttack ? 0 : std::max(0, -around_.lastAttack() - kAfterAttack);
    }
    int roomAhead() const noexcept {
        return -around_.lastAttack() < kAfterAttack ? 0 : std::max(0, around_.nextAttack() - kBeforeAttack);
    }

    /// The peak of likeness that is best, given that missing `aim` by `tolerance` costs all of it; or 0.
    int bestPlace(int direction, int longest, double aim, double tolerance, bool mindsLevel) const noexcept {
        const float loudest = kLouder * around_.energy(0) + kMasked * around_.peakEnergy();
        int best = 0;
        double bestScore = -HUGE_VAL;
        float before = around_.likeness(direction * (kShortest - 1));
        float here = around_.likeness(direction * kShortest);
        for (int length = kShortest; length <= longest; ++length) {
            const int place = direction * length;
            const float after = around_.likeness(place + direction);
            const double miss = (length - aim) / tolerance;
            const double score = here - miss * miss;
            if (here >= before && here >= after && score > bestScore &&
                !(mindsLevel && direction < 0 && around_.energy(place) > loudest)) {
                best = place;
                bestScore = score;
            }
            before = here;
            here = after;
        }
        return best;
    }

    const SearchRegion& around_;
    double drift_;
    double tempo_;
};

}  // namespace wellenwerk::turntable
