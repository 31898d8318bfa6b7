// Sorts a model's links by how their forces are found fastest:
//
// - A band joins each mass to the one a fixed number further on, as in a string or a cloth. No mass is looked
// up.
// - A crowd joins each two masses of a group, or of two groups, by a link of short range. Only near pairs are
// visited.
// - The loose rest looks its masses up.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/neighbours.hpp"
#include "wellenwerk/networks/plan.hpp"
#include "wellenwerk/networks/vector_laws.hpp"

namespace wellenwerk::networks {

/// Consecutive links, as one message makes them: row by row, from a mass to each later one of its group, or
/// to each of a second group.
struct [[gnu::may_alias]] CrowdShape {
    std::int32_t firstLink;
    std::int32_t members;  ///< Of both groups.
    std::int32_t rows;     ///< The first group's size, or 0 if there is only one.
    float reach;

    std::int64_t links() const noexcept {
        return rows > 0 ? std::int64_t{rows} * (members - rows) : std::int64_t{members} * (members - 1) / 2;
    }
    bool joins(int a, int b) const noexcept { return rows == 0 || (a < rows && b >= rows); }
    /// Of two members, a < b.
    int link(int a, int b) const noexcept {
        return firstLink +
               (rows > 0 ? a * (members - rows) + b - rows : a * (2 * members - a - 1) / 2 + b - a - 1);
    }
    template <class Visit>
    void forEachLink(Visit visit) const noexcept {
        for (int a = 0, i = firstLink; a < (rows > 0 ? rows : members); ++a) {
            for (int b = rows > 0 ? rows : a + 1; b < members; ++b) visit(a, b, i++);
        }
    }
};

struct Crowd {
    CrowdShape shape;
    Word* mass;
    std::array<float*, 3>
        before;  ///< The members' positions in the last step, which give the previous lengths.
};

/// The arrays of a plan. It is false if the counts are not those of one.
class LinkPlan {
public:
    static constexpr int kMostBands = 16, kMostCrowds = 8;

    struct [[gnu::may_alias]] Head {
        std::int32_t masses, links, bandCount, crowdCount;
        std::int32_t hasStepped;  ///< The crowds have their positions.
        std::int32_t isAhead;     ///< The model's previous lengths and tensions are stale; see `settle`.
        BandShape bands[kMostBands];
        CrowdShape crowds[kMostCrowds];
    };

    explicit LinkPlan(const Model& model) noexcept : head(Plan(model).head<Head>()) {
        if (!Plan(model).isFor(Plan::Use::Links) || !isSound(model.shape())) return;
        Plan plan(model);
        scratch = plan.take(Neighbours::words(head.masses) + 4 * std::int64_t{head.masses});
        loose = plan.take<Word>(bitWords());
        chosen = plan.take<Word>(bitWords());
        for (int i = 0; i < head.crowdCount; ++i) {
            Crowd& crowd = crowds[i];
            crowd.shape = head.crowds[i];
            crowd.mass = plan.take<Word>(crowd.shape.members);
            for (float*& axis : crowd.before) axis = plan.take(crowd.shape.members);
        }
        for (int i = 0; i < head.bandCount; ++i) {
            Band& band = bands[i];
            band.shape = head.bands[i];
            for (float** array :
                 {&band.stiffness, &band.damping, &band.rest, &band.previous, &band.tension}) {
                *array = plan.take(band.shape.count);
            }
            band.link = plan.take<Word>(band.shape.count);
        }
        isValid_ = plan.fits();
    }
    explicit operator bool() const noexcept { return isValid_; }

    int bitWords() const noexcept { return (head.links + 255) / 256 * 8; }
    static void mark(Word* bits, int i) noexcept { bits[i / 32] |= static_cast<std::int32_t>(1u << i % 32); }
    static void unmark(Word* bits, int i) noexcept {
        bits[i / 32] &= static_cast<std::int32_t>(~(1u << i % 32));
    }
    static bool isMarked(const Word* bits, int i) noexcept {
        return static_cast<unsigned>(bits[i / 32]) >> i % 32 & 1;
    }

    Head& head;
    float* scratch = nullptr;                  ///< Four floats a mass, and then the room of `Neighbours`.
    Word *loose = nullptr, *chosen = nullptr;  ///< A bit for each link.
    std::array<Crowd, kMostCrowds> crowds;
    std::array<Band, kMostBands> bands;

private:
    static bool isIn(std::int64_t value, std::int64_t low, std::int64_t high) noexcept {
        return value >= low && value <= high;
    }

    bool isSound(const Shape& shape) const noexcept {
        const int masses = head.masses;
        return isIn(masses, 0, shape.masses) && isIn(head.links, 0, shape.links) &&
               isIn(head.bandCount, 0, kMostBands) && isIn(head.crowdCount, 0, kMostCrowds) &&
               std::all_of(head.bands, head.bands + head.bandCount,
                           [&](const BandShape& band) {
                               return isIn(band.offset, 1, masses) && isIn(band.first, 0, masses) &&
                                      isIn(band.count, 0, masses - band.first - band.offset);
                           }) &&
               std::all_of(head.crowds, head.crowds + head.crowdCount, [&](const CrowdShape& crowd) {
                   return isIn(crowd.members, 2, masses) && isIn(crowd.rows, 0, crowd.members - 1) &&
                          isIn(crowd.firstLink, 0, head.links - crowd.links());
               });
    }

    bool isValid_ = false;
};

/// Makes the plan of a model that is settled. What finds no room stays loose.
class LinkPlanner {
public:
    explicit LinkPlanner(const Model& model) noexcept
        : model_(model), link_(model.link), head_(Plan(model).head<LinkPlan::Head>()) {}

    void make() noexcept {
        Plan(model_).claim(Plan::Use::Links);
        head_ = {};
        head_.masses = model_.masses();
        head_.links = model_.links();
        const LinkPlan plan(model_);
        loose_ = plan.loose;
        scratch_ = reinterpret_cast<Word*>(plan.scratch);
        std::fill_n(loose_, plan.bitWords(), -1);
        if (model_.dimensions() > 1) findCrowds();
        if (head_.links >= kFewestForBands) findBands();
    }

private:
    static constexpr int kFewestForBands = 96, kFewestInBand = 24, kFewestInRow = 24, kFewestRows = 16;

    bool isShort(int i) const noexcept {
        return (link_.kind[i] == LinkKind::Spring || link_.kind[i] == LinkKind::Nonlinear) &&
               link_.longest[i] < Link::kFar;
    }

    /// One end stays the same along a row, and the other goes through the columns.
    void findCrowds() noexcept {
        for (int first = 0; first + 1 < head_.links && head_.crowdCount < LinkPlan::kMostCrowds;) {
            const int side = link_.ends[0][first] == link_.ends[0][first + 1] ? 0 : 1;
            const std::int32_t *const row = link_.ends[side] + first, *const column =
                                                                          link_.ends[1 - side] + first;
            int width = 0;
            while (first + width < head_.links && row[width] == row[0] && isShort(first + width)) ++width;
            const int taken =
                width >= kFewestInRow && width < head_.masses ? takeCrowd(first, row, column, width) : 0;
            first += std::max({taken, width, 1});
        }
    }

    /// Gives the number of its links, or 0.
    int takeCrowd(int first, const std::int32_t* row, const std::int32_t* column, int width) noexcept {
        const int left = head_.links - first;
        const auto isRow = [&](int at, int skipped) {
            const int count = width - skipped;
            bool is = at + count <= left;
            for (int i = 0; i < count && is; ++i)
                is = row[at + i] == row[at] && column[at + i] == column[skipped + i] &&
                     isShort(first + at + i);
            return is;
        };
        int rows = 1, at = width;
        for (; rows < width && isRow(at, rows) && row[at] == column[rows - 1]; ++rows) at += width - rows;
        CrowdShape shape{first, width + 1, 0, 0};
        if (rows < width) {
            for (rows = 1; rows + width < head_.masses && isRow(rows * width, 0);) ++rows;
            if (rows < kFewestRows) return 0;
            shape.members = rows + width;
            shape.rows = rows;
        }
        const int count = static_cast<int>(shape.links());
        shape.reach = *std::max_element(link_.longest + first, link_.longest + first + count);
        head_.crowds[head_.crowdCount++] = shape;
        const LinkPlan plan(model_);
        if (!plan) return --head_.crowdCount, 0;
        Word* mass = plan.crowds[head_.crowdCount - 1].mass;
        for (int i = 0; i < std::max(shape.rows, 1); ++i) *mass++ = row[std::ptrdiff_t{i} * width];
        std::copy_n(column, width, mass);
        for (int i = first; i < first + count; ++i) LinkPlan::unmark(loose_, i);
        return count;
    }

    /// The band of which it would be the only link, or one of no links.
    BandShape bandOf(int i) const noexcept {
        const int a = link_.ends[0][i], b = link_.ends[1][i];
        const bool isSpring = link_.kind[i] == LinkKind::Spring && link_.power[i] == 1;
        if (!LinkPlan::isMarked(loose_, i) || !link_.active[i] ||
            (!isSpring && link_.kind[i] != LinkKind::Linear) || a == b || std::min(a, b) < 0 ||
            std::max(a, b) >= head_.masses) {
            return {};
        }
        if (!isSpring) return {LinkKind::Linear, std::abs(a - b), std::min(a, b), 1, 1, 0, 0};
        const float sign = a > b && model_.dimensions() == 1 ? -1 : 1;
        return {LinkKind::Spring,  std::abs(a - b), std::min(a, b), 1, sign,
                link_.shortest[i], link_.longest[i]};
    }
    static bool areAlike(const BandShape& a, const BandShape& b) noexcept {
        return a.kind == b.kind && a.sign == b.sign && a.shortest == b.shortest && a.longest == b.longest;
    }

    /// An offset gets one band, for the links that are like its first. A band must be a quarter full.
    void findBands() noexcept {
        struct [[gnu::may_alias]] Tally {
            std::int32_t links, example, lowest, highest, band;
        };
        auto* const tallies = reinterpret_cast<Tally*>(scratch_);
        std::fill_n(scratch_, head_.masses * std::ptrdiff_t{sizeof(Tally) / sizeof(Word)}, 0);
        for (int i = 0; i < head_.links; ++i) {
            const BandShape alone = bandOf(i);
            if (alone.count == 0) continue;
            Tally& tally = tallies[alone.offset];
            if (tally.links == 0) tally = {0, i, alone.first, alone.first, 0};
            if (!areAlike(alone, bandOf(tally.example))) continue;
            ++tally.links;
            tally.lowest = std::min(tally.lowest, alone.first);
            tally.highest = std::max(tally.highest, alone.first);
        }
        for (int offset = 1; offset < head_.masses && head_.bandCount < LinkPlan::kMostBands; ++offset) {
            Tally& tally = tallies[offset];
            const int count = tally.highest - tally.lowest + 1;
            if (tally.links < kFewestInBand || 4 * tally.links < count) continue;
            BandShape& shape = head_.bands[head_.bandCount++] = bandOf(tally.example);
            shape.first = tally.lowest;
            shape.count = count;
            if (LinkPlan(model_)) {
                tally.band = head_.bandCount;
            } else {
                --head_.bandCount;
            }
        }
        if (head_.bandCount == 0) return;
        const LinkPlan plan(model_);
        for (int i = 0; i < head_.bandCount; ++i) {
            const Band& band = plan.bands[i];
            std::fill(band.stiffness, reinterpret_cast<float*>(band.link + band.shape.count), 0.f);
        }
        for (int i = 0; i < head_.links; ++i) {
            const BandShape alone = bandOf(i);
            if (alone.count == 0 || tallies[alone.offset].band == 0) continue;
            const Band& band = plan.bands[tallies[alone.offset].band - 1];
            const int slot = alone.first - band.shape.first;
            if (!areAlike(alone, band.shape) || band.link[slot] != 0) continue;
            band.link[slot] = i + 1;
            band.stiffness[slot] = link_.stiffness[i];
            band.damping[slot] = link_.damping[i];
            band.rest[slot] = link_.rest[i];
            band.previous[slot] = link_.previous[i];
            LinkPlan::unmark(loose_, i);
        }
    }

    const Model& model_;
    const Model::Links& link_;
    LinkPlan::Head& head_;
    Word *loose_ = nullptr, *scratch_ = nullptr;
};

}  // namespace wellenwerk::networks
