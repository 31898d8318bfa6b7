// Ties a C++ class to a Pd class.
#pragma once

#include <m_pd.h>

#include <cstring>
#include <map>
#include <memory>
#include <string>
#include <type_traits>

#include "guard.hpp"
#include "internals.hpp"
#include "state.hpp"
#include "wellenwerk/support/span.hpp"

namespace wellenwerk::pd {

using Atoms = Span<const t_atom>;

/// Memory from Pd's allocator, cleared.
class Bytes {
public:
    Bytes() = default;
    explicit Bytes(std::size_t size) : data_(getbytes(size), Free{size}) {}
    void* data() const noexcept { return data_.get(); }

private:
    struct Free {
        std::size_t size;
        void operator()(void* data) const { freebytes(data, size); }
    };
    std::unique_ptr<void, Free> data_{nullptr, Free{0}};
};

/// The object that owns something, for its messages: Pd can lead the user from an error to the box.
struct Owner {
    t_object* object;
    std::string name;

    void complain(const std::string& text) const { pd_error(object, "%s: %s", name.c_str(), text.c_str()); }

    /// Names the values after the first `used`, if there are any.
    void leaveOut(const std::string& message, Atoms atoms, int used) const {
        if (atoms.size() <= used) return;
        const std::string count = used == 0 ? "no" : used == 1 ? "one" : std::to_string(used);
        complain(message + " takes " + count + (used > 1 ? " values" : " value") + ", and leaves out '" +
                 atom_gensym(&atoms[used])->s_name + (atoms.size() > used + 1 ? " ...'" : "'"));
    }
};

/// For a class, which outlives the symbols of the Pd that defined it.
inline t_symbol* lasting(const std::string& name) {
    return new t_symbol{strdup(name.c_str()), nullptr, nullptr};
}

/// For something that is only bound to a name.
inline t_class* plainClass(const char* name) {
    return class_new(lasting(name), nullptr, nullptr, sizeof(t_pd), CLASS_PD, A_NULL);
}

/// Whether `Object` has the method that `Method` names.
template <template <class> class Method, class Object, class = void>
inline constexpr bool kHas = false;
template <template <class> class Method, class Object>
inline constexpr bool kHas<Method, Object, std::void_t<Method<Object>>> = true;
template <class Object>
using StateMethod = decltype(&Object::state);
template <class Object>
using SilenceMethod = decltype(&Object::silence);
template <class Object>
using KeepsMethod = decltype(&Object::keeps);
template <class Object>
using ClassFlagMethod = decltype(&Object::classFlag);

/// What Pd allocates for an `Object`, which needs a constructor (Box&, Owner, const Type&, Atoms) and a
/// method receive(t_symbol*, Atoms). See state.hpp for `dump`, `get` and `reset`.
template <class Object, class Type>
struct Box {
    t_object header;
    t_float mainInlet;
    Object* object;
    StateMessages* stateMessages;

    static t_class* define(const std::string& name, const Type& type, int flags = CLASS_DEFAULT) {
        if constexpr (kHas<ClassFlagMethod, Object>) flags |= Object::classFlag();
        t_class* pdClass = class_new(lasting(name), nullptr, method(destroy), sizeof(Box), flags, A_NULL);
        class_addanything(pdClass, method(receive));
        classes()[name] = {pdClass, &type};
        defineAlias(name, name);
        return pdClass;
    }

    /// For an `Object` with a static dsp(Box*, t_signal**), which makes its outlets' cords: see cords.hpp.
    static t_class* defineWithSound(const std::string& name, const Type& type) {
        t_class* pdClass = define(name, type, multichannel::classFlag());
        class_addmethod(pdClass, method(guarded<Object::dsp>), gensym("dsp"), A_CANT, A_NULL);
        return pdClass;
    }

    static void defineAlias(const std::string& alias, const std::string& name) {
        for (const std::string& typed : {alias, "wellenwerk/" + alias}) {
            class_addcreator(reinterpret_cast<t_newmethod>(method(create)), gensym(typed.c_str()), A_GIMME,
                             A_NULL);
        }
        classes()[alias] = classes()[name];
    }

private:
    static std::map<std::string, std::pair<t_class*, const Type*>>& classes() {
        static std::map<std::string, std::pair<t_class*, const Type*>> defined;
        return defined;
    }

    static void* create(t_symbol* selector, int argc, t_atom* argv) {
        return guard([&] { return make(selector->s_name, Atoms(argv, argc)); }, nullptr, selector->s_name);
    }
    static t_pd* make(const std::string& typed, Atoms atoms) {
        const auto found = classes().find(typed.substr(typed.rfind('/') + 1));
        if (found == classes().end()) return nullptr;
        std::unique_ptr<t_pd, void (*)(t_pd*)> made(pd_new(found->second.first), pd_free);
        auto* box = reinterpret_cast<Box*>(made.get());
        box->object = new Object(*box, Owner{&box->header, found->first}, *found->second.second, atoms);
        if constexpr (kHas<StateMethod, Object>) {
            std::function<void()> silence;
            if constexpr (kHas<SilenceMethod, Object>) silence = [box] { box->object->silence(); };
            box->stateMessages = new StateMessages(
                &box->header, [box] { return box->object->state(); }, std::move(silence));
        }
        return made.release();
    }
    static void destroy(Box* box) {
        delete box->stateMessages;
        delete box->object;
    }
    void pass(t_symbol* selector, Atoms atoms) {
        bool isAboutState = stateMessages && StateMessages::includes(selector);
        if constexpr (kHas<KeepsMethod, Object>)
            isAboutState = isAboutState && !object->keeps(selector->s_name, atoms);
        if (isAboutState) return stateMessages->receive(selector->s_name, atoms);
        object->receive(selector, atoms);
    }
    static void receive(Box* box, t_symbol* selector, int argc, t_atom* argv) {
        // A short list is a bang, a number or a symbol, as for Pd's own objects.
        if (selector == &s_list && argc == 0) selector = &s_bang;
        if (selector == &s_list && argc == 1 && argv->a_type == A_FLOAT) selector = &s_float;
        if (selector == &s_list && argc == 1 && argv->a_type == A_SYMBOL) selector = &s_symbol;
        guard([&] { box->pass(selector, Atoms(argv, argc)); }, box, class_getname(box->header.ob_pd));
    }
};

}  // namespace wellenwerk::pd
