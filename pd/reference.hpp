// What a Storage parameter names in Pd: arrays, or an object that owns a store.
#pragma once

#include <vector>

#include "array.hpp"
#include "internals.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::pd {

/// The memory of the store object of this kind and name; empty if there is none.
Storage findStore(Holds holds, t_symbol* name) noexcept;
/// The table of the [directivity_layout] with this name; empty if there is none.
Storage findLayout(const t_symbol* name) noexcept;
/// The class of object that owns such stores, as users type it.
std::string storeClassName(Holds holds);

class Reference {
public:
    explicit Reference(Holds holds = Holds::Sound) : holds_(holds) {}

    bool isArrays() const noexcept { return holds_ == Holds::Sound || holds_ == Holds::Table; }

    void setNames(std::vector<t_symbol*> names) {
        names_ = std::move(names);
        planes_.assign(names_.size(), nullptr);
        found_ = std::vector<Found>(names_.size());
        frames_ = 0;
        culprit_ = 0;
    }

    /// Good for one block. Arrays of unequal length count as long as the shortest.
    Storage view(double sampleRate) noexcept {
        if (names_.empty()) return {};
        if (!isArrays()) return findStore(holds_, names_[0]);
        follow();
        if (holds_ == Holds::Table && frames_ == 0) {
            if (const Storage layout = findLayout(names_[0]); !layout.empty()) return layout;
        }
        return {planes_[0],
                planes_.data(),
                frames_,
                static_cast<int>(planes_.size()),
                static_cast<int>(sizeof(t_word) / sizeof(t_float)),
                sizeof(t_float) == sizeof(double),
                sampleRate,
                true};
    }

    /// How a message names it.
    std::string subject() const {
        const std::string kind = isArrays() ? "array" : storeClassName(holds_);
        if (names_.empty()) return "the " + kind + " (give its name, or send 'set NAME')";
        if (isArrays() && frames_ > 0 && names_.size() > 1) return "the set of arrays '" + names() + "'";
        return kind + " '" + names_[std::min(culprit_, names_.size() - 1)]->s_name + "'";
    }

    const std::vector<t_symbol*>& symbols() const noexcept { return names_; }

    std::string names() const {
        std::string list;
        for (const t_symbol* name : names_) list += (list.empty() ? "" : " ") + std::string(name->s_name);
        return list;
    }

private:
    struct Found {
        ArrayWatch watch;
        int size = 0;
    };

    /// A name is looked up only when its array has changed: each time, Pd warns of a name that two have.
    void follow() noexcept {
        for (std::size_t channel = 0; channel < names_.size(); ++channel) {
            Found& found = found_[channel];
            if (found.size == 0 || !found.watch.isIntact()) {
                const Array plane(names_[channel]);
                if (plane) found.watch.watch(names_[channel], plane.array, plane.words);
                found.size = plane.size;
                planes_[channel] = plane.words;
            }
            frames_ = channel == 0 ? found.size : std::min(frames_, found.size);
            culprit_ = frames_ == 0 ? channel : 0;
            if (frames_ == 0) return;
        }
    }

    Holds holds_;
    std::vector<t_symbol*> names_;
    std::vector<void*> planes_;
    std::vector<Found> found_;
    int frames_ = 0;
    std::size_t culprit_ = 0;
};

}  // namespace wellenwerk::pd
