#pragma once

#include <random>

#include "wellenwerk/wavesets/group_scan.hpp"
#include "wellenwerk/wavesets/index_walk.hpp"
#include "wellenwerk/wavesets/living.hpp"

namespace wellenwerk::wavesets {

class WavesetSelector {
public:
    static constexpr const char* name = "WavesetSelector";
    static constexpr const char* summary = "finds the waveset whose features are nearest to the targets";
    static constexpr bool hasControlRate = true;
    static constexpr std::array params{
        param::storage("wsData", Holds::Wavesets, "the store to search"),
        param::signal("dur", -1, -1, kHuge, "s", "the length to look for; -1 is any").inlet(),
        param::signal("rms", -1, -1, kHuge, "amplitude", "the level to look for; -1 is any").inlet(),
        param::signal("peaks", -1, -1, kHuge, "", "the count of local maxima to look for; -1 is any").inlet(),
        param::signal("lookBackLimit", -1, -1, kHuge, "wavesets",
                      "only so many of the newest count; below 1, all do")
            .whole()
            .inlet(),
        param::signal("peak", -1, -1, kHuge, "amplitude", "the largest amplitude to look for; -1 is any")
            .inlet(),
        param::signal("centroid", -1, -1, kHuge, "Hz", "the brightness to look for; -1 is any").inlet(),
        param::signal("pitch", -1, -1, kHuge, "Hz", "the pitch to look for; -1 is any").inlet(),
        param::signal("groupSize", 1, 1, kMaxMeasuredGroup, "wavesets",
                      "how many, centred on the index, count as one")
            .whole()
            .inlet(),
        param::signal("durWeight", 1, 0, kHuge, "", "how much dur counts"),
        param::signal("rmsWeight", 1, 0, kHuge, "", "how much rms counts"),
        param::signal("peaksWeight", 1, 0, kHuge, "", "how much peaks counts"),
        param::signal("peakWeight", 1, 0, kHuge, "", "how much peak counts"),
        param::signal("centroidWeight", 1, 0, kHuge, "", "how much centroid counts"),
        param::signal("pitchWeight", 1, 0, kHuge, "", "how much pitch counts"),
        param::signal("numBest", 1, 1, Ranking::kMost, "", "it picks at random among so many of the best")
            .whole(),
    };
    WELLENWERK_ENUM(Id, params, WsData, Dur, Rms, Peaks, LookBackLimit, Peak, Centroid, Pitch, GroupSize,
                    DurWeight, RmsWeight, PeaksWeight, PeakWeight, CentroidWeight, PitchWeight, NumBest);
    static constexpr std::array outputs{
        output::value("idx", -1, "the index of the best match; -1 while the store is empty")};

    WavesetSelector(const Setup& setup, Arena& arena) noexcept
        : scan_(arena), random_(static_cast<std::uint32_t>(setup.seed * 0x9e3779b1u)) {}

    Fault process(const Block& block) noexcept {
        Store store;
        if (const Fault fault = openToRead(block, WsData, store)) return fault;
        const bool isNewStore = identity_.changesTo(store);
        if (isNewStore) forget();
        Living living(store, block);
        const std::uint32_t hostEnd = block.time + static_cast<std::uint32_t>(block.lead);
        if (isNewStore || block.time != time_ || hostEnd != hostEnd_ || block.lead <= 0)
            choose(block, store, living.at(0));
        time_ = block.time + static_cast<std::uint32_t>(block.frames);
        hostEnd_ = hostEnd;

        for (int frame = 0; frame < block.frames; ++frame) {
            const Range range = living.at(frame);
            block.out()[frame] = range.empty() ? -1 : range.indexOf(answer(range));
            if (living.isSettled()) {
                std::fill(block.out() + frame, block.out() + block.frames, block.out()[frame]);
                break;
            }
        }
        return {};
    }

    void preview(const Block& block) const noexcept { WavesetSelector(*this).process(block); }

private:
    /// For each frame of the host's block: see `Search`.
    static constexpr int kBudgetPerFrame = 16;
    /// A Pd message has no next block to go on in.
    static constexpr int kBudgetPerMessage = 1 << 15;

    static Query queryOf(const Block& block) noexcept {
        constexpr std::array<Id, kFeatureCount> kTargets{Dur, Rms, Peaks, Peak, Centroid, Pitch};
        Query query;
        for (int id = 0; id < kFeatureCount; ++id) {
            const auto feature = static_cast<Feature>(id);
            const float value = block[kTargets[id]][0];
            const float weight = block[DurWeight + id][0];
            if (value >= 0 && weight > 0)
                query.targets[query.count++] = {feature, scaled(feature, value), weight};
        }
        query.groupSize = static_cast<int>(block[GroupSize][0]);
        query.numBest = static_cast<int>(block[NumBest][0]);
        return query;
    }

    /// Where the groups of `size` start that may be chosen throughout a block that begins with `living`.
    static Range candidates(const Header& header, const Range& living, int size, int lookBack) noexcept {
        std::uint64_t from = header.first;
        if (lookBack > 0) {
            from = std::max(from, header.next - std::min<std::uint64_t>(header.next,
                                                                        std::max(size, lookBack + size / 2)));
        }
        const std::uint64_t next = living.first + living.count;
        return {from, next < from + size ? 0 : static_cast<int>(next - size + 1 - from)};
    }

    void forget() noexcept {
        search_.end = 0;
        search_.query.count = 0;
        held_.reset(1);
        chosen_ = {};
    }

    void choose(const Block& block, const Store& store, const Range& living) noexcept {
        const Query query = queryOf(block);
        const auto lookBack = static_cast<int>(block[LookBackLimit][0]);
        const Range starts = candidates(store.header, living, query.groupSize, lookBack);
        age_ = 0;
        if (query.count == 0 || starts.empty()) {
            forget();
            if (query.count == 0 && !starts.empty()) age_ = draw(std::min(query.numBest, starts.count));
            return;
        }
        const bool isMessage = block.lead <= 0;
        if (search_.isDone() || isMessage) begin(query, starts);
        advance(store, candidates(store.header, living, search_.query.groupSize, lookBack),
                isMessage ? kBudgetPerMessage : kBudgetPerFrame * block.lead);
        if (search_.isDone() || isMessage) {
            held_ = search_.ranking;
            heldSize_ = search_.query.groupSize;
        }
        const Range allowed = candidates(store.header, living, heldSize_, lookBack);
        if (pick(held_, allowed, heldSize_)) return;
        const int size = search_.query.groupSize;
        if (pick(search_.ranking, candidates(store.header, living, size, lookBack), size)) return;
        // All that was found has died meanwhile, and its neighbour is the most like it.
        chosen_ = held_.count() > 0 ? Range{starts.first, query.groupSize} : Range{};
    }

    /// While the question stays and its answers live, only what is new needs a look.
    void begin(const Query& query, const Range& starts) noexcept {
        const auto lives = [&](const Match& match) { return match.start >= starts.first; };
        const bool isSame = query == search_.query && starts.first >= seen_.first &&
                            starts.last() >= seen_.last() &&
                            std::all_of(search_.ranking.begin(), search_.ranking.end(), lives);
        if (isSame && !search_.isDone()) return;
        if (!isSame) search_.ranking.reset(query.numBest);
        search_.query = query;
        search_.from = isSame ? seen_.last() + 1 : starts.first;
        search_.end = starts.last() + 1;
        seen_ = starts;
        walk_.reset();
    }

    /// A search keeps its question until it is done, however the targets move.
    void advance(const Store& store, const Range& starts, int budget) noexcept {
        search_.from = std::max(search_.from, starts.first);
        if (starts.first > seen_.first) {
            const std::uint64_t first = std::min(starts.first, seen_.last());
            seen_ = {first, static_cast<int>(seen_.last() + 1 - first)};
        }
        if (search_.end > store.header.next) return forget();  // someone has put an older copy in its place
        if (search_.query.groupSize == 1 && store.geometry().hasIndex) {
            walk_.advance(store, search_, budget);
        } else {
            scan_.advance(store, search_, budget);
        }
    }

    bool pick(const Ranking& ranking, const Range& starts, int size) noexcept {
        const auto isAllowed = [&](const Match& match) {
            return match.start - starts.first < static_cast<std::uint64_t>(starts.count);
        };
        const auto count = static_cast<int>(std::count_if(ranking.begin(), ranking.end(), isAllowed));
        int skipped = draw(count);
        for (const Match& match : ranking) {
            if (isAllowed(match) && skipped-- == 0) chosen_ = {match.start, size};
        }
        return count > 0;
    }

    int draw(int count) noexcept {
        return count > 1 ? static_cast<int>(std::uint64_t{random_()} * count >> 31) : 0;
    }

    /// Near the newest end several indices give the same group, and the newest of them wins.
    std::uint64_t answer(const Range& living) const noexcept {
        if (chosen_.empty()) return living.last() - std::min(age_, living.count - 1);
        if (chosen_.last() >= living.last()) return living.last();
        return std::max(living.first, chosen_.first + chosen_.count / 2);
    }

    StoreIdentity identity_;
    std::uint32_t time_ = 0;  // where the present block of the host goes on, and where it ends
    std::uint32_t hostEnd_ = 0;

    Search search_;
    Range seen_;  // the starts that its ranking covers, once it is done
    IndexWalk walk_;
    GroupScan scan_;

    Ranking held_;  // from the last search that was finished
    int heldSize_ = 1;
    Range chosen_;  // if it is empty, the answer follows the newest waveset, `age_` behind
    int age_ = 0;
    std::minstd_rand random_;
};

}  // namespace wellenwerk::wavesets
