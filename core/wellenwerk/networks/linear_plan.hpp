// Makes a `LinearNet` of a model whose links are nearly all linear, and whose masses feel nothing else but
// drag.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/linear_net.hpp"
#include "wellenwerk/networks/linear_twins.hpp"
#include "wellenwerk/networks/plan.hpp"

namespace wellenwerk::networks {

/// The arrays of a plan. It is false if the counts are not those of one.
class LinearPlan {
public:
    static constexpr int kMostMasses = 1 << 15;
    static constexpr int kMostOthers = 24;

    struct [[gnu::may_alias]] Head {
        LinearNet::Form form;
        std::int32_t lanes, masses, columns, offsetCount, strayCount, otherCount;
        std::int32_t offsets[LinearNet::kMaxOffsets];
        float evenK[LinearNet::kMaxOffsets + 1], evenRatio, evenDrag;
        std::int32_t others[kMostOthers];  ///< The links that are not linear.
    };

    static int lanes() noexcept { return simd::active == simd::Isa::Avx2 ? 8 : 4; }

    explicit LinearPlan(const Model& model) noexcept : head(Plan(model).head<Head>()) {
        if (!Plan(model).isCurrent(Plan::Use::Linear) || !isSound(model)) return;
        net.form = head.form;
        net.rows = (head.masses + head.lanes - 1) / head.lanes;
        net.offsetCount = head.offsetCount;
        std::copy_n(head.offsets, net.offsets.size(), net.offsets.begin());
        std::copy_n(head.evenK, net.evenK.size(), net.evenK.begin());
        net.evenRatio = head.evenRatio;
        net.evenDrag = head.evenDrag;

        Plan plan(model);
        const std::int64_t size = std::int64_t{net.rows} * head.lanes,
                           margin = std::int64_t{net.margin()} * head.lanes;
        slots = plan.take<Word>(head.masses);
        scratch = plan.take<Word>(WebTwins::kWordsPerMass * std::int64_t{head.masses});
        strays = plan.take<LinearPorts::Stray>(4 * std::int64_t{head.strayCount});
        net.records = plan.take(size * net.recordVectors());
        const auto state = [&](std::int64_t words) {
            float* const start = plan.take(words + 2 * margin);
            return start ? start + margin : nullptr;
        };
        if (net.form == LinearNet::Form::Web) {
            net.position = state(2 * size);
            net.nextPosition = state(2 * size);
            net.widths = plan.take<LinearNet::Width>(2 * std::int64_t{net.rows});
            net.ends = plan.take<HalfWord>(std::int64_t{head.columns} * head.lanes / 4);
            net.constants = plan.take(std::int64_t{head.columns} * head.lanes);
        } else {
            net.position = state(size);
            net.speed = state(size);
            net.lead = net.nextPosition = state(size);  // each form needs one of the two
            net.nextLead = net.nextSpeed = state(size);
        }
        end = plan.take(0);
    }
    explicit operator bool() const noexcept { return end != nullptr; }

    /// Whether a web's ends and widths stay within its arrays.
    bool hasSoundWeb() const noexcept {
        if (net.form != LinearNet::Form::Web) return true;
        std::int64_t columns = 0;
        for (int row = 0; row < net.rows; ++row)
            columns += 2 * std::int64_t{net.widths[row].both} + net.widths[row].elders;
        std::uint16_t last = 0;
        for (int i = 0, count = head.columns * head.lanes / 2; i < count; ++i)
            last = net.ends[i] > last ? net.ends[i] : last;
        return columns == head.columns && last < net.rows * head.lanes;
    }
    /// It is always one of the net's.
    int slot(int mass) const noexcept { return std::clamp<int>(slots[mass], 0, net.rows * head.lanes - 1); }
    float& field(int mass, int which) const noexcept {
        return net.records[((slots[mass] & -head.lanes) * net.recordVectors() + which * head.lanes) +
                           (slots[mass] & (head.lanes - 1))];
    }

    Head& head;
    LinearNet net{};
    Word *slots = nullptr, *scratch = nullptr;
    LinearPorts::Stray* strays = nullptr;
    float* end = nullptr;

private:
    bool isSound(const Model& model) const noexcept {
        const auto isIn = [](std::int32_t value, int low, int high) { return value >= low && value <= high; };
        return head.lanes == lanes() && head.masses == model.masses() && isIn(head.masses, 1, kMostMasses) &&
               isIn(static_cast<std::int32_t>(head.form), 0, static_cast<int>(LinearNet::Form::Web)) &&
               isIn(head.columns, 0, 4 * Shape::kMostLinks) &&
               isIn(head.offsetCount, 0, LinearNet::kMaxOffsets) &&
               isIn(head.strayCount, 0, LinearPorts::kMost) && isIn(head.otherCount, 0, kMostOthers) &&
               std::all_of(head.offsets, head.offsets + head.offsetCount,
                           [&](int offset) { return isIn(offset, 2, head.masses); }) &&
               std::is_sorted(head.offsets, head.offsets + head.offsetCount) &&
               std::all_of(head.others, head.others + head.otherCount, [&](int i) {
                   return model.hasLink(i) && model.hasMass(model.end(i, 0)) &&
                          model.hasMass(model.end(i, 1));
               });
    }
};

class LinearPlanner {
public:
    explicit LinearPlanner(const Model& model) noexcept
        : model_(model),
          link_(model.link),
          masses_(model.masses()),
          lanes_(LinearPlan::lanes()),
          rows_((masses_ + lanes_ - 1) / lanes_),
          head_(Plan(model).head<LinearPlan::Head>()) {}

    /// Walls as far away as those of a new model are left to `LinearPlan`'s user, who sees that no mass is
    /// near them.
    bool isPossible() const noexcept {
        const Model::Header& header = model_.header();
        if (masses_ < 1 || masses_ > LinearPlan::kMostMasses || !model_.contacts.empty()) return false;
        if (std::max(model_.inputs.size(), model_.outputs.size()) > LinearPorts::kMost) return false;
        for (int axis = 0; axis < model_.dimensions(); ++axis) {
            if (header.gravity[axis] != 0 || header.lowest[axis] > -Link::kFar ||
                header.highest[axis] < Link::kFar)
                return false;
        }
        for (int i = 0; i < masses_; ++i) {
            if (model_.mass.dragOffset[i] != 0 || model_.mass.overdamp[i] != 0) return false;
        }
        for (const Route& route : model_.outputs) {
            if (route.kind == Route::SpeedNorm) return false;
        }
        int others = 0;
        for (int i = 0, count = model_.links(); i < count; ++i) {
            if (model_.end(i, 0) >= masses_ || model_.end(i, 1) >= masses_ ||
                link_.kind[i] == LinkKind::Hinge)
                return false;
            others += link_.active[i] && link_.kind[i] != LinkKind::Linear;
        }
        return others <= (model_.dimensions() == 1 ? LinearPlan::kMostOthers : 0);
    }

    /// False if there is no room.
    bool make() noexcept {
        Plan(model_).claim(Plan::Use::Linear);
        head_ = {};
        head_.lanes = lanes_;
        head_.masses = masses_;
        for (int i = 0, count = model_.links(); i < count; ++i) {
            if (link_.active[i] && link_.kind[i] != LinkKind::Linear) head_.others[head_.otherCount++] = i;
        }
        const LinearPlan bare(model_);
        return bare && (chooseBands(bare.scratch) ? makeBands() : makeWeb(bare.slots, bare.scratch));
    }

private:
    using Form = LinearNet::Form;

    /// Gives each linear link's lower and higher mass, and its number.
    template <class Visit>
    void forEachLink(Visit visit) const noexcept {
        for (int i = 0, count = model_.links(); i < count; ++i) {
            const int a = model_.end(i, 0), b = model_.end(i, 1);
            if (link_.active[i] && link_.kind[i] == LinkKind::Linear && a != b)
                visit(std::min(a, b), std::max(a, b), i);
        }
    }

    /// Takes the commonest offsets, and tells whether that beats a web. The costs are about a step's clock
    /// cycles.
    bool chooseBands(Word* tally) noexcept {
        constexpr int kRow = 4, kBandRow = 5, kStray = 16, kWebRow = 6, kWebLink = 2;
        std::fill_n(tally, masses_ + 1, 0);
        int links = 0;
        forEachLink([&](int a, int b, int) { ++tally[b - a], ++links; });
        int strays = links - tally[1], count = 0;
        tally[1] = 0;
        for (; count < LinearNet::kMaxOffsets; ++count) {
            int best = 0;
            for (int offset = 2; offset < masses_ && offset <= 2 * rows_; ++offset)
                best = tally[offset] > tally[best] ? offset : best;
            if (tally[best] * kStray <= rows_ * kBandRow) break;
            strays -= std::exchange(tally[best], 0);
            head_.offsets[count] = best;
            for (int i = count; i > 0 && head_.offsets[i - 1] > best; --i)
                std::swap(head_.offsets[i - 1], head_.offsets[i]);
        }
        if (strays > LinearPorts::kMost ||
            rows_ * (kRow + count * kBandRow) + strays * kStray > rows_ * kWebRow + links * kWebLink)
            return false;
        head_.offsetCount = count;
        head_.strayCount = strays;
        return true;
    }

    void fillMasses(const LinearPlan& plan, float unit = 1) const noexcept {
        std::fill(plan.net.records, plan.end, 0.f);
        for (int i = 0; i < masses_; ++i) {
            if (!model_.mass.mobile[i]) continue;
            plan.field(i, LinearNet::Give) = unit / model_.mass.weight[i];
            if (head_.form != Form::EvenBands) plan.field(i, LinearNet::Drag) = model_.mass.drag[i];
        }
    }

    bool makeBands() noexcept {
        const LinearPlan plan(model_);
        if (!plan) return false;
        for (int lane = 0, i = 0; i < masses_; ++lane) {
            for (int row = 0; row < rows_ && i < masses_; ++row) plan.slots[i++] = row * lanes_ + lane;
        }
        fillMasses(plan);
        LinearPorts::Stray* stray = plan.strays;
        forEachLink([&](int a, int b, int i) {
            const auto add = [&](int mass, int field) {
                plan.field(mass, field) += link_.stiffness[i];
                plan.field(mass, field + 1) += link_.damping[i];
            };
            const auto band = static_cast<int>(
                std::find(head_.offsets, head_.offsets + head_.offsetCount, b - a) - head_.offsets);
            if (b - a == 1) {
                add(a, LinearNet::NextK);
            } else if (band < head_.offsetCount) {
                add(a, LinearNet::FirstBand + 4 * band);
                add(b, LinearNet::FirstBand + 4 * band + 2);
            } else {
                *stray++ = {plan.slots[a], plan.slots[b], link_.stiffness[i], link_.damping[i]};
            }
        });
        if (isEven(plan)) {
            head_.form = Form::EvenBands;
            const float unit = std::exchange(head_.evenK[0], 1.f);
            for (float& stiffness : head_.evenK) stiffness /= unit;
            head_.evenDrag /= unit;
            fillMasses(LinearPlan(model_), unit);
        }
        return true;
    }

    /// Whether each mobile mass has the first one's drag and links, on both sides, and all links have one
    /// ratio of D to K. Notes those constants. A large ratio would drown the position in the rounding of
    /// `lead`.
    bool isEven(const LinearPlan& plan) const noexcept {
        constexpr float kLargestRatio = 16, kRounding = 4e-7f, kSoftest = 1e-12f;
        const std::int32_t* const mobile = model_.mass.mobile;
        const auto first =
            static_cast<int>(std::find_if(mobile, mobile + masses_, [](int is) { return is != 0; }) - mobile);
        if (first == 0 || first == masses_ || plan.field(first, LinearNet::NextK) < kSoftest) return false;
        head_.evenK[0] = plan.field(first, LinearNet::NextK);
        for (int band = 0; band < head_.offsetCount; ++band)
            head_.evenK[band + 1] = plan.field(first, LinearNet::FirstBand + 4 * band);
        head_.evenRatio = plan.field(first, LinearNet::NextD) / head_.evenK[0];
        head_.evenDrag = model_.mass.drag[first];
        const auto has = [&](int mass, int field, float stiffness) {
            const float damping = stiffness * head_.evenRatio;
            return plan.field(mass, field) == stiffness &&
                   std::abs(plan.field(mass, field + 1) - damping) <= kRounding * std::abs(damping);
        };
        bool is = std::abs(head_.evenRatio) <= kLargestRatio;
        for (int i = first; i < masses_ && is; ++i) {
            if (!mobile[i]) continue;
            is = model_.mass.drag[i] == head_.evenDrag && has(i, LinearNet::NextK, head_.evenK[0]) &&
                 has(i - 1, LinearNet::NextK, head_.evenK[0]);
            for (int side = 0; side < 2 * head_.offsetCount; ++side)
                is = is && has(i, LinearNet::FirstBand + 2 * side, head_.evenK[side / 2 + 1]);
        }
        return is;
    }

    bool makeWeb(Word* slots, Word* scratch) noexcept {
        const WebTwins twins(masses_, model_.mass.mobile, scratch, [&](auto visit) { forEachLink(visit); });
        const int half = lanes_ / 2;
        const auto widthOf = [&](int row) {
            int both = 0, most = 0;
            for (int i = row * half; i < std::min((row + 1) * half, twins.count); ++i) {
                most = std::max(most, +twins.fetches[twins.elders[i]]);
                both = std::max(both, +twins.fetches[twins.twin[twins.elders[i]]]);
            }
            return LinearNet::Width{static_cast<std::uint32_t>(both),
                                    static_cast<std::uint32_t>(most - both)};
        };
        for (int i = 0; i < twins.count; ++i) {
            const int pair = i / half * lanes_ + i % half;
            slots[twins.twin[twins.elders[i]]] = LinearNet::pairOf(pair + half, lanes_);
            slots[twins.elders[i]] = LinearNet::pairOf(pair, lanes_);
        }
        Word* const firstColumn = twins.spare;
        for (int row = 0; row < rows_; ++row) {
            const LinearNet::Width width = widthOf(row);
            firstColumn[row] = head_.columns;
            head_.columns += static_cast<int>(2 * width.both + width.elders);
        }
        head_.form = Form::Web;
        const LinearPlan plan(model_);
        if (!plan) return false;
        fillMasses(plan);
        for (int row = 0; row < rows_; ++row) plan.net.widths[row] = widthOf(row);

        const int shift = lanes_ == 8 ? 3 : 2;  // a division for each link would double the planning
        const auto add = [&](int mass, int other, int i) {
            const int row = slots[mass] >> shift,
                      lane = LinearNet::pairOf(slots[mass], lanes_) & (lanes_ - 1);
            float* constants = nullptr;
            if (twins.twin[mass] == other) {
                if (lane >= half) return;
                constants =
                    plan.net.records + (row * plan.net.recordVectors() + LinearNet::Twin) * lanes_ + 2 * lane;
            } else {
                if (!model_.mass.mobile[mass]) return;
                const int nth = --twins.fetches[mass], both = static_cast<int>(plan.net.widths[row].both);
                const std::ptrdiff_t at =
                    std::ptrdiff_t{firstColumn[row] + nth + std::min(nth, both)} * half + lane;
                plan.net.ends[at] = static_cast<std::uint16_t>(LinearNet::pairOf(slots[other], lanes_));
                constants = plan.net.constants + 2 * at;
            }
            constants[0] += link_.stiffness[i];
            constants[1] += link_.damping[i];
        };
        forEachLink([&](int a, int b, int i) { add(a, b, i), add(b, a, i); });
        return true;
    }

    const Model& model_;
    const Model::Links& link_;
    int masses_, lanes_, rows_;
    LinearPlan::Head& head_;
};

}  // namespace wellenwerk::networks
