#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/features.hpp"

namespace wellenwerk::wavesets {

/// Keeps a store's index: see `IndexLayout`. A waveset costs at most four steps of a merge at each level.
class IndexWriter {
public:
    explicit IndexWriter(const Store& store) noexcept : store_(store), layout_(store.geometry().entries) {}

    /// Call it for each waveset, when that is the newest.
    void addNewest() const noexcept {
        const std::uint64_t number = store_.header.next - 1;
        insert(number);
        for (int level = 1; level <= layout_.top(); ++level) {
            const std::uint64_t length = Layout::length(level);
            if (number < length + Layout::lag(level - 1)) break;
            const std::uint64_t since = number - length - Layout::lag(level - 1);
            const auto done = static_cast<int>(since & (length - 1)) * kWays;
            if (done < Layout::length(level)) merge(level, since / length, done);
        }
    }

private:
    using Layout = IndexLayout;
    static constexpr int kRow = Layout::kRow;
    static constexpr int kWays = Layout::kWays;

    /// A point's coordinates as integers, whose bits the Z-order interleaves.
    using Place = std::array<std::uint64_t, kFeatureCount>;

    static Place placeOf(const float* item) noexcept {
        // The last three features largely follow from the first three, so they have less say in the order.
        constexpr std::array<double, kFeatureCount> kSay{1, 1, 1, 0.125, 0.125, 0.125};
        Place place;
        for (int feature = 0; feature < kFeatureCount; ++feature) {
            const double fixedPoint =
                1536 + kSay[feature] * item[(1 + feature) * kRow];  // all share an exponent
            std::memcpy(&place[feature], &fixedPoint, sizeof fixedPoint);
        }
        return place;
    }

    static bool precedes(const Place& a, const Place& b) noexcept {
        std::uint64_t differing = 0;
        std::uint64_t greater = 0;  // of the leading differences so far, those where `b` has the 1
        for (int feature = 0; feature < kFeatureCount; ++feature) {
            const std::uint64_t bits = a[feature] ^ b[feature];
            greater |= bits & ~differing & b[feature];
            differing |= bits;
        }
        return greater > (differing ^ greater);
    }

    static void copy(const float* from, float* to) noexcept {
        for (int row = 0; row < Layout::kPageWords; row += kRow)
            std::memcpy(to + row, from + row, sizeof(float));
    }

    float* runAt(int level, std::uint64_t run) const noexcept {
        return store_.index() + layout_.runOffset(level, run);
    }
    static float* itemAt(float* run, int position) noexcept {
        return run + (position / kRow * Layout::kPageWords + position % kRow);
    }

    void insert(std::uint64_t number) const noexcept {
        std::array<float, Layout::kPageWords> item;
        const auto low = static_cast<std::uint32_t>(number);
        std::memcpy(item.data(), &low, sizeof low);
        const Measures measures = Measures::of(store_, number, 1);
        for (int id = 0; id < kFeatureCount; ++id) {
            const auto feature = static_cast<Feature>(id);
            item[(1 + id) * kRow] =
                scaled(feature, static_cast<float>(measures.value(feature, store_.header.sampleRate)));
        }
        const Place place = placeOf(item.data());
        float* page = runAt(0, number / kRow);
        auto lane = static_cast<int>(number % kRow);
        for (; lane > 0 && precedes(place, placeOf(page + lane - 1)); --lane)
            copy(page + lane - 1, page + lane);
        copy(item.data(), page + lane);
    }

    void merge(int level, std::uint64_t number, int done) const noexcept {
        const auto length = static_cast<std::uint32_t>(Layout::length(level - 1));
        float* saved = store_.index() + Layout::cursorsOffset(level);
        std::array<std::uint32_t, kWays> cursors{};
        if (done > 0) std::memcpy(cursors.data(), saved, sizeof cursors);
        std::array<float*, kWays> sources;
        std::array<Place, kWays> heads{};
        const auto head = [&](int way) { return itemAt(sources[way], static_cast<int>(cursors[way])); };
        for (int way = 0; way < kWays; ++way) {
            sources[way] = runAt(level - 1, number * kWays + way);
            if (cursors[way] < length) heads[way] = placeOf(head(way));
        }
        float* run = runAt(level, number);
        for (int position = done; position < done + kWays; ++position) {
            int least = -1;
            for (int way = 0; way < kWays; ++way) {
                if (cursors[way] < length && (least < 0 || precedes(heads[way], heads[least]))) least = way;
            }
            if (least < 0) break;
            copy(head(least), itemAt(run, position));
            if (++cursors[least] < length) heads[least] = placeOf(head(least));
        }
        std::memcpy(saved, cursors.data(), sizeof cursors);
        int filled = done + kWays;
        for (int tier = 0; tier < Layout::rootTier(level) && filled % kRow == 0; ++tier) {
            filled /= kRow;
            enclose(run, level, tier, filled - 1, static_cast<std::uint32_t>(number * Layout::length(level)));
        }
    }

    /// Writes the box around a full page.
    static void enclose(float* run, int level, int tier, int page, std::uint32_t first) noexcept {
        const float* from = run + Layout::pageOffset(level, tier, page);
        float* box = run + Layout::pageOffset(level, tier + 1, page / kRow) + page % kRow;
        std::array<std::uint32_t, kRow> numbers;
        std::memcpy(numbers.data(), from, sizeof numbers);
        std::uint32_t newest = 0;
        for (const std::uint32_t number : numbers)
            newest = std::max(newest, (number - first) & (Layout::length(level) - 1));
        newest += first;
        std::memcpy(box, &newest, sizeof newest);
        constexpr int kUpper = kFeatureCount * kRow;
        for (int row = kRow; row < Layout::kPageWords; row += kRow) {
            const float* lows = from + row;
            const float* highs = tier ? lows + kUpper : lows;
            float low = lows[0];
            float high = highs[0];
            for (int lane = 1; lane < kRow; ++lane) {
                low = std::min(low, lows[lane]);
                high = std::max(high, highs[lane]);
            }
            box[row] = low;
            box[row + kUpper] = high;
        }
    }

    const Store& store_;
    Layout layout_;
};

}  // namespace wellenwerk::wavesets
