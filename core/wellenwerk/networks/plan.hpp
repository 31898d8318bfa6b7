// The area of a model in which the vector path keeps the links in its own order. It is made anew after each
// change of a constant. Like the rest of the block it is untrusted: only counts are stored, and the arrays
// follow from them.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/model.hpp"
#include "wellenwerk/networks/word.hpp"

namespace wellenwerk::networks {

class Plan {
public:
    enum class Use : std::int32_t { None, Links, Linear };

    explicit Plan(const Model& model) noexcept : model_(model) {}

    bool isCurrent(Use use) const noexcept {
        return stamp().use == use && stamp().constants == model_.header().constants;
    }
    bool isFor(Use use) const noexcept { return stamp().use == use; }
    void claim(Use use) const noexcept {
        stamp().use = use;
        stamp().shift = reinterpret_cast<std::uintptr_t>(model_.plan.begin()) / sizeof(float) % 16;
        stamp().constants = model_.header().constants;
    }

    /// Remembers, until a constant changes, that the model is no `LinearNet`.
    void markNotLinear() const noexcept { stamp().notLinear = ~model_.header().constants; }
    bool isNotLinear() const noexcept { return stamp().notLinear == ~model_.header().constants; }

    /// Each use's counts.
    template <class Head>
    Head& head() const noexcept {
        static_assert(sizeof(Stamp) + sizeof(Head) <= kHeadWords * sizeof(float));
        return *reinterpret_cast<Head*>(&stamp() + 1);
    }

    /// The next array, on a cache line of its own. It may be used only if all still `fit`.
    template <class Entry = float>
    Entry* take(std::int64_t words) noexcept {
        const std::int64_t start = used_ - stamp().shift % 16;
        used_ += (words + 15) / 16 * 16;
        return fits() ? reinterpret_cast<Entry*>(model_.plan.begin() + start) : nullptr;
    }
    bool fits() const noexcept { return used_ <= model_.plan.size(); }

private:
    static constexpr int kHeadWords = 208;
    struct [[gnu::may_alias]] Stamp {
        Use use;
        std::uint32_t constants, notLinear;
        std::uint32_t shift;  ///< How far the area began past a cache line, when it was claimed.
    };
    Stamp& stamp() const noexcept { return *reinterpret_cast<Stamp*>(model_.plan.begin()); }

    const Model& model_;
    std::int64_t used_ = kHeadWords + 16;
};

}  // namespace wellenwerk::networks
