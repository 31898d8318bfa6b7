// A Pd array of numbers, found by its name.
#pragma once

#include <algorithm>
#include <vector>

#include "box.hpp"

namespace wellenwerk::pd {

/// Good until Pd next resizes or deletes an array. One that is missing has no points.
struct Array {
    t_garray* array = nullptr;
    t_word* words = nullptr;
    int size = 0;

    explicit Array(t_symbol* name) noexcept {
        auto* found = name ? reinterpret_cast<t_garray*>(pd_findbyclass(name, garray_class)) : nullptr;
        if (found && garray_getfloatwords(found, &size, &words)) array = found;
    }

    explicit operator bool() const noexcept { return array != nullptr; }

    static std::string absence(const t_symbol* name) {
        return std::string("there is no array '") + name->s_name + "'";
    }

    static std::string change(const t_symbol* name) {
        return std::string("the array '") + name->s_name +
               "' was resized or deleted before the job was done with it";
    }

    /// As many of the values as fit.
    template <class Number>
    void show(const std::vector<Number>& values) const {
        for (int i = 0; i < std::min(size, static_cast<int>(values.size())); ++i)
            words[i].w_float = static_cast<t_float>(values[i]);
        if (array) garray_redraw(array);
    }
};

/// Gives an array the size of `values`, and them. A missing one gets a message.
template <class Number>
void fillArray(const Owner& owner, t_symbol* name, const std::vector<Number>& values) {
    const Array old(name);
    if (!old) return owner.complain(Array::absence(name));
    const auto count = static_cast<int>(values.size());
    if (old.size != count) garray_resize_long(old.array, count);
    Array(name).show(values);
}

}  // namespace wellenwerk::pd
