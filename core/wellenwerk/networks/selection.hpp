// Which masses or links a message is about.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks {

enum class Part { Masses, Links };

/// All of them, until it is narrowed. It follows the model's count, so an answer may delete some meanwhile.
class Selection {
public:
    Selection(const Model& model, Part part) noexcept : model_(&model), part_(part) {}

    /// From `first` up to, but without, `end`.
    Selection range(int first, int end = std::numeric_limits<int>::max()) const noexcept {
        Selection narrower = *this;
        narrower.first_ = std::max(first_, first);
        narrower.end_ = std::min(end_, end);
        return narrower;
    }
    Selection only(int number) const noexcept { return range(number, number + 1); }
    Selection named(const char* name) const noexcept {
        Selection narrower = *this;
        narrower.name_ = model_->names.find(name);
        return narrower.name_ == Names::kNone ? range(0, 0) : narrower;
    }
    /// By the name or the number at this place of a message, if it is that long.
    Selection by(const Command& command, int at) const noexcept {
        if (command.isText(at)) return named(command.text(at));
        return command.isNumber(at) ? only(command.whole(at)) : *this;
    }
    /// Likewise, but a number beyond the first or the last means that one.
    Selection byNearest(const Command& command, int at) const noexcept {
        return command.isNumber(at) ? only(nearest(command.whole(at))) : by(command, at);
    }
    int nearest(int number) const noexcept { return std::max(0, std::min(number, total() - 1)); }

    std::int32_t* names() const noexcept {
        return part_ == Part::Masses ? model_->mass.name : model_->link.name;
    }
    const char* nameOf(int i) const noexcept { return model_->names.text(names()[i]); }
    /// Whether it has `i`, which is one of the model's.
    bool has(int i) const noexcept {
        return i >= first_ && i < end_ && (name_ == kAny || names()[i] == name_);
    }

    template <class Visitor>
    void forEach(Visitor visit) const {
        // Those that an answer adds are left out, or the loop might never end.
        for (int i = first_, end = std::min(end_, total()); i < end && i < total(); ++i) {
            if (has(i)) visit(i);
        }
    }
    int count() const noexcept {
        int found = 0;
        forEach([&](int) { ++found; });
        return found;
    }

private:
    static constexpr int kAny = Names::kNone - 1;

    int total() const noexcept { return part_ == Part::Masses ? model_->masses() : model_->links(); }

    const Model* model_;
    Part part_;
    int first_ = 0, end_ = std::numeric_limits<int>::max(), name_ = kAny;
};

/// Takes `start` off a selector, if it begins so.
inline bool takeStart(std::string_view& selector, std::string_view start) noexcept {
    if (selector.substr(0, start.size()) != start) return false;
    selector.remove_prefix(start.size());
    return true;
}

/// Takes X, Y or Z off its start, and gives that axis. -1 if it begins with none that the model has.
inline int takeAxis(std::string_view& selector, const Model& model) noexcept {
    const int axis = selector.empty() ? -1 : selector[0] - 'X';
    if (axis < 0 || axis >= model.dimensions()) return -1;
    selector.remove_prefix(1);
    return axis;
}

}  // namespace wellenwerk::networks
