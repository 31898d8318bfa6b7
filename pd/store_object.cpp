// An object that owns a store. Others find it by name, anew for each block.
#include <array>

#include "adapter.hpp"
#include "arguments.hpp"
#include "reference.hpp"

namespace wellenwerk::pd {
namespace {

struct StoreClass {
    const StoreType* type = nullptr;
    t_class* pdClass = nullptr;
};

StoreClass& storeClass(Holds holds) {
    static std::array<StoreClass, static_cast<int>(Holds::Basin) + 1> classes;
    return classes[static_cast<int>(holds)];
}

class StoreObject;
using StoreBox = Box<StoreObject, StoreClass>;

class StoreObject {
public:
    StoreObject(StoreBox& box, Owner owner, const StoreClass& kind, Atoms atoms)
        : self_(&box.header.ob_pd),
          owner_(std::move(owner)),
          kind_(kind),
          setup_(Setup::defaults(kind.type->params, sys_getsr())) {
        const Arguments arguments(owner_, atoms);
        for (const Arguments::Flag& flag : arguments.flags) setSize(flag.name, flag.value, setup_);
        allocate(setup_);
        if (arguments.names.size() != 1) owner_.complain("needs one name");
        if (arguments.names.empty()) return;
        name_ = arguments.names[0];
        if (StoreObject* first = find(kind_, name_)) {
            owner_.complain(std::string("the name '") + name_->s_name +
                            "' is taken; the older store stays in use");
            while (first->heir_) first = first->heir_;
            first->heir_ = this;
        } else {
            pd_bind(self_, name_);
        }
    }

    ~StoreObject() {
        StoreObject* elder = name_ ? find(kind_, name_) : nullptr;
        if (elder == this) {
            pd_unbind(self_, name_);
            if (heir_) pd_bind(heir_->self_, name_);
            return;
        }
        while (elder && elder->heir_ != this) elder = elder->heir_;
        if (elder) elder->heir_ = heir_;
    }
    StoreObject(const StoreObject&) = delete;
    StoreObject& operator=(const StoreObject&) = delete;

    static StoreObject* find(const StoreClass& kind, t_symbol* name) noexcept {
        auto* box = kind.pdClass ? reinterpret_cast<StoreBox*>(pd_findbyclass(name, kind.pdClass)) : nullptr;
        return box ? box->object : nullptr;
    }

    Storage view() const noexcept {
        return Storage::interleaved(static_cast<float*>(memory_.data()), words_, 1, setup_.sampleRate);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == gensym("print")) return print();
        Setup wanted = setup_;
        if (setSize(selector, atoms, wanted) && wanted.values != setup_.values) allocate(wanted);
    }

private:
    bool setSize(const t_symbol* name, Atoms value, Setup& setup) const {
        const Span<const Param> params = kind_.type->params;
        const int id = findPdParam(params, name->s_name);
        if (id < 0) {
            owner_.complain(std::string("has no parameter '") + name->s_name + "'; 'print' lists them");
            return false;
        }
        const auto number = readValue(owner_, params[id], value);
        if (number) setup.set(params, id, static_cast<float>(*number));
        return number.has_value();
    }

    /// On failure the old store stays.
    void allocate(const Setup& setup) {
        const std::int64_t words = kind_.type->size(setup);
        if (words == 0) return owner_.complain("these sizes are more than a store can hold");
        Bytes memory(static_cast<std::size_t>(words) * sizeof(float));
        if (!memory.data()) {
            return owner_.complain("out of memory (it needs " + std::to_string((words >> 18) + 1) + " MB)");
        }
        // Touch every page now, so that the system does not have to find them while the sound runs.
        auto* cells = static_cast<volatile float*>(memory.data());
        for (std::int64_t i = 0; i < words; i += 1024) cells[i] = 0;
        kind_.type->format(setup, static_cast<float*>(memory.data()));
        memory_ = std::move(memory);
        words_ = words;
        setup_ = setup;
    }

    void print() const {
        post("%s %s:", owner_.name.c_str(), name_ ? name_->s_name : "");
        for (int id = 0; id < kind_.type->params.size(); ++id) {
            const Param& param = kind_.type->params[id];
            post("  %s %s", pdName(param).c_str(), describe(param, setup_[id]).c_str());
        }
    }

    t_pd* self_;
    Owner owner_;
    const StoreClass& kind_;
    Setup setup_;
    Bytes memory_;
    std::int64_t words_ = 0;
    t_symbol* name_ = nullptr;
    StoreObject* heir_ = nullptr;  // a younger object of the same name, which waits for this one to go
};

}  // namespace

void defineStore(const StoreType& type, Holds holds) {
    StoreClass& kind = storeClass(holds);
    kind.type = &type;
    kind.pdClass = StoreBox::define(snakeCase(type.name), kind);
}

Storage findStore(Holds holds, t_symbol* name) noexcept {
    const StoreObject* store = StoreObject::find(storeClass(holds), name);
    return store ? store->view() : Storage{};
}

std::string storeClassName(Holds holds) {
    const StoreType* type = storeClass(holds).type;
    return type ? snakeCase(type->name) : "store";
}

}  // namespace wellenwerk::pd
