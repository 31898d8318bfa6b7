// IWYU pragma: private
// Compiled once per instruction set; include index_walk.hpp.

WELLENWERK_INLINE Ints lesser(Ints a, Ints b) { return a < b ? a : b; }

/// The least lane, in every lane.
WELLENWERK_INLINE Ints leastLane(Ints v) {
#if WELLENWERK_LANES == 8
    v = lesser(v, __builtin_shufflevector(v, v, 4, 5, 6, 7, 0, 1, 2, 3));
    v = lesser(v, __builtin_shufflevector(v, v, 2, 3, 0, 1, 6, 7, 4, 5));
    return lesser(v, __builtin_shufflevector(v, v, 1, 0, 3, 2, 5, 4, 7, 6));
#else
    v = lesser(v, __builtin_shufflevector(v, v, 2, 3, 0, 1));
    return lesser(v, __builtin_shufflevector(v, v, 1, 0, 3, 2));
#endif
}

inline constexpr int kPageParts = wavesets::IndexLayout::kRow / kLanes;

/// A bit for each of a page's scores that is no worse than `bar`.
WELLENWERK_INLINE unsigned noWorse(const Floats* scores, float bar) {
    unsigned passed = 0;
    for (int part = 0; part < kPageParts; ++part) passed |= bits(scores[part] <= bar) << part * kLanes;
    return passed;
}

/// The scores of a page's wavesets, or the least score within each of its boxes. Returns a bit for each that
/// is no worse than the bar.
template <bool HasBoxes>
WELLENWERK_INLINE unsigned scorePage(const float* page, const wavesets::Search& search, Floats* sums) {
    using Layout = wavesets::IndexLayout;
    for (int part = 0; part < kPageParts; ++part) sums[part] = Floats{};
    for (int i = 0; i < search.query.count; ++i) {
        const wavesets::Query::Target& target = search.query.targets[i];
        const float* row = page + Layout::kRow + static_cast<std::ptrdiff_t>(target.feature) * Layout::kRow;
        const Floats value = splat(target.value);
        for (int part = 0; part < kPageParts; ++part, row += kLanes) {
            Floats nearest = load(row);
            if (HasBoxes) nearest = max(min(value, load(row + Layout::kPageWords - Layout::kRow)), nearest);
            const Floats gap = value - nearest;
            sums[part] += gap * gap * target.weight;
        }
    }
    return noWorse(sums, search.ranking.bar().score);
}

/// Offers those of a page's first `items` wavesets that are good enough.
WELLENWERK_INLINE void offerPage(const float* page, int items, const wavesets::Descent& descent,
                                 wavesets::Search& search) {
    Floats sums[kPageParts];
    unsigned passed = scorePage<false>(page, search, sums) & ((1U << items) - 1);
    if (passed == 0) return;
    std::array<float, wavesets::IndexLayout::kRow> scores;
    for (int part = 0; part < kPageParts; ++part) store(&scores[part * kLanes], sums[part]);
    // The least goes first, and mostly leaves no room for the others.
    Ints least = as<Ints>(sums[0]);
    for (int part = 1; part < kPageParts; ++part) least = lesser(least, as<Ints>(sums[part]));
    least = leastLane(least);
    unsigned next = 0;
    for (int part = 0; part < kPageParts; ++part)
        next |= bits(as<Ints>(sums[part]) == least) << part * kLanes;
    next = (next & passed) != 0 ? next & passed : passed;
    do {
        const int lane = __builtin_ctz(next);
        const wavesets::Match match{scores[lane],
                                    descent.first + (load<std::uint32_t>(page + lane) & descent.last)};
        if (match.start >= search.from && match.start < search.end) search.ranking.offer(match);
        passed &= ~(1U << lane) & noWorse(sums, search.ranking.bar().score);
        next = passed;
    } while (next != 0);
}

/// Scores a page of boxes, and keeps those that are good enough as a node.
WELLENWERK_INLINE void keepPage(const float* page, int items, wavesets::Descent& descent,
                                const wavesets::Search& search) {
    Floats sums[kPageParts];
    if ((scorePage<true>(page, search, sums) & ((1U << items) - 1)) == 0) return;
    const auto tooOld = static_cast<int>(std::max(descent.first, search.from) - descent.first);
    const int last = descent.last;
    const float bar = search.ranking.bar().score;
    wavesets::Descent::Node& node = descent.nodes[descent.tier];
    descent.promising |= 1U << descent.tier;
    for (int part = 0; part < kPageParts; ++part) {
        const int lane = part * kLanes;
        const Ints lanes = laneNumbers() + lane;
        const Ints newest = load<Ints>(page + lane) & last;
        const Ints passes = (sums[part] <= bar) & (lanes < items) & (tooOld <= newest);
        store(&node.scores[lane], passes ? as<Ints>(sums[part]) : wavesets::Descent::kDone + Ints{});
        store(&node.keys[lane], newest * wavesets::IndexLayout::kRow + lanes);
    }
}

struct Taken {
    float score;
    unsigned key;
    bool isLast;  ///< The rest of the node is worse than the bar.
};

/// Takes the least score out of a node, and of equal ones the newest.
WELLENWERK_INLINE Taken takeBest(wavesets::Descent::Node& node, float bar) {
    Ints scores[kPageParts];
    Ints keys[kPageParts];
    for (int part = 0; part < kPageParts; ++part) {
        scores[part] = load<Ints>(&node.scores[part * kLanes]);
        keys[part] = -load<Ints>(&node.keys[part * kLanes]);
    }
    Ints least = scores[0];
    for (int part = 1; part < kPageParts; ++part) least = lesser(least, scores[part]);
    least = leastLane(least);
    Ints key = keys[0] & (scores[0] == least);
    for (int part = 1; part < kPageParts; ++part) key = lesser(key, keys[part] & (scores[part] == least));
    key = leastLane(key);
    Ints passed = {};
    for (int part = 0; part < kPageParts; ++part) {
        const Ints rest = scores[part] | ((keys[part] == key) & wavesets::Descent::kDone);
        store(&node.scores[part * kLanes], rest);
        passed |= as<Floats>(rest) <= bar;
    }
    return {as<Floats>(least)[0], static_cast<unsigned>(-key[0]), !any(passed)};
}

/// Turns to the page of the most promising box in the lowest node. Returns whether there is one.
WELLENWERK_INLINE bool turnPage(wavesets::Descent& descent, const wavesets::Match& bar) {
    constexpr unsigned kRow = wavesets::IndexLayout::kRow;
    for (unsigned promising = descent.promising; promising != 0; promising &= promising - 1) {
        const int tier = __builtin_ctz(promising);
        const Taken taken = takeBest(descent.nodes[tier], bar.score);
        if (!wavesets::Match{taken.score, descent.first + taken.key / kRow}.beats(bar)) continue;
        descent.promising = promising & (promising - static_cast<unsigned>(taken.isLast));
        descent.turnTo(tier - 1, static_cast<int>(descent.pages[tier] * kRow + taken.key % kRow));
        return true;
    }
    return false;
}

/// Asks for the rows that `scorePage` will read. A row may lie across two lines of the cache.
WELLENWERK_INLINE void fetchPage(const float* page, bool hasBoxes, const wavesets::Query& query) {
    using Layout = wavesets::IndexLayout;
    constexpr int kRow = Layout::kRow;
    const int upper = hasBoxes ? Layout::kPageWords - kRow : 0;
    __builtin_prefetch(page);
    for (int i = 0; i < query.count; ++i) {
        const float* row = page + kRow + static_cast<std::ptrdiff_t>(query.targets[i].feature) * kRow;
        for (const int at : {0, kRow - 1, upper, upper + kRow - 1}) __builtin_prefetch(row + at);
    }
}

/// Goes back through an index of `count` wavesets to the start of the search. Returns the budget that is
/// left.
inline int descend(const float* index, const wavesets::IndexLayout& layout, std::uint64_t count,
                   wavesets::Descents& descents, wavesets::Search& search, int budget) {
    using wavesets::Descents;
    int level = 0;  // of the run entered last; the older ones of that level are finished too
    for (int turn = 0; budget > 0; turn = (turn + 1) % Descents::kMost) {
        wavesets::Descent& descent = descents.all[turn];
        const unsigned bit = 1U << turn;
        if ((descents.busy & bit) == 0) {
            if (descents.end <= search.from) {
                if (descents.busy == 0) break;
                continue;
            }
            descent.enter(layout, count, search.from, descents.end, level);
            level = descent.level;
            descents.end = descent.first;
        }
        const float* run = index + descent.offset;
        bool goesOn = false;
        do {
            if (descent.tier == 0) {
                offerPage(run + descent.pageOffset, descent.items, descent, search);
            } else {
                keepPage(run + descent.pageOffset, descent.items, descent, search);
            }
            --budget;
            goesOn = turnPage(descent, search.ranking.bar());
        } while (goesOn && budget > 0 && descent.level < Descents::kDistantLevel);
        if (goesOn) fetchPage(run + descent.pageOffset, descent.tier > 0, search.query);
        descents.busy = goesOn ? descents.busy | bit : descents.busy & ~bit;
    }
    return budget;
}
