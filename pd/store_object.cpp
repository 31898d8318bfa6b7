// An object that owns a store. Others find it by name, anew for each block.
#include "store_object.hpp"

#include <array>

#include "arguments.hpp"
#include "networks/owned_net.hpp"
#include "reference.hpp"

namespace wellenwerk::pd {
namespace {

struct StoreClass {
    const StoreType* type = nullptr;
    t_class* pdClass = nullptr;
    StoreExtension::Maker extend = nullptr;
};

StoreClass& storeClass(Holds holds) {
    static std::array<StoreClass, static_cast<int>(Holds::Pattern) + 1> classes;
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
          store_{Setup::defaults(kind.type->params, sys_getsr()), {}},
          jobs_(owner_),
          pages_(owner_),
          extension_(kind.extend(owner_, store_, jobs_)) {
        const Arguments arguments(owner_, atoms, 1);
        for (const Arguments::Flag& flag : arguments.flags) setSize(flag.name, flag.value, store_.setup);
        allocate(store_.setup);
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

    OwnedStore& store() noexcept { return store_; }

    Storage view() const noexcept {
        return Storage::interleaved(store_.words.data(), store_.words.size(), 1, store_.setup.sampleRate);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == gensym("print")) return owner_.leaveOut("print", atoms, 0), print();
        if (extension_->receive(selector, atoms)) return;
        jobs_.then([this, selector, value = std::vector<t_atom>(atoms.begin(), atoms.end())] {
            Setup wanted = store_.setup;
            wanted.sampleRate = sys_getsr();
            const Atoms given(value.data(), static_cast<int>(value.size()));
            if (setSize(selector, given, wanted) && wanted.values != store_.setup.values) allocate(wanted);
        });
    }

    State state() const {
        State state = extension_->state();
        for (int id = 0; id < kind_.type->params.size(); ++id)
            state.push_back({pdName(kind_.type->params[id]), {store_.setup[id]}});
        return state;
    }

    void silence() {
        if (extension_->state().empty()) jobs_.then([this] { allocate(Setup(store_.setup)); });
    }

private:
    bool setSize(const t_symbol* name, Atoms value, Setup& setup) const {
        if (extension_->setSize(name, value, setup)) return true;
        const Span<const Param> params = kind_.type->params;
        const int id = findPdParam(params, name->s_name);
        if (id < 0) {
            const std::string most = "max" + lowerCase(name->s_name);
            owner_.complain(std::string("has no parameter '") + name->s_name + "'; " +
                            (findPdParam(params, most) < 0 ? "'print' lists them" : "its size is " + most));
            return false;
        }
        const auto number = readValue(owner_, params[id], value);
        if (!number || !checkSize(owner_, params[id], *number)) return false;
        setup.set(params, id, static_cast<float>(*number));
        return true;
    }

    /// On failure the old store stays.
    void allocate(const Setup& setup) {
        const std::int64_t words = kind_.type->size(setup);
        if (words == 0) return owner_.complain(kStoreIsTooLarge);
        try {
            const StoreWords zeros(words);
            kind_.type->format(setup, zeros.data());
            store_ = {setup, zeros};
            pages_.cancel();
            pages_.add([zeros] { return [zeros](Task& task) { return zeros.touch(task), Jobs::Finish(); }; });
        } catch (const std::bad_alloc&) {
            owner_.complain("out of memory (it needs " + std::to_string((words >> 18) + 1) + " MB)");
        }
    }

    void print() const {
        post("%s %s:", owner_.name.c_str(), name_ ? name_->s_name : "");
        for (int id = 0; id < kind_.type->params.size(); ++id) {
            const Param& param = kind_.type->params[id];
            post("  %s %s", pdName(param).c_str(), describe(param, store_.setup[id]).c_str());
        }
    }

    t_pd* self_;
    Owner owner_;
    const StoreClass& kind_;
    OwnedStore store_;
    Jobs jobs_, pages_;
    std::unique_ptr<StoreExtension> extension_;
    t_symbol* name_ = nullptr;
    StoreObject* heir_ = nullptr;  // a younger object of the same name, which waits for this one to go
};

}  // namespace

void defineStore(const StoreType& type, Holds holds, StoreExtension::Maker extend) {
    StoreClass& kind = storeClass(holds);
    kind.extend = extend;
    kind.type = &type;
    kind.pdClass = StoreBox::define(snakeCase(type.name), kind);
}

Storage findStore(Holds holds, t_symbol* name) noexcept {
    const StoreObject* store = StoreObject::find(storeClass(holds), name);
    if (store) return store->view();
    return holds == Holds::Basin ? findNetwork(name) : Storage::interleaved(nullptr, 0, 1, 0);
}

OwnedStore* findOwnedStore(Holds holds, t_symbol* name) noexcept {
    StoreObject* object = StoreObject::find(storeClass(holds), name);
    return object ? &object->store() : nullptr;
}

State storeState(t_pd* object) { return reinterpret_cast<StoreBox*>(object)->object->state(); }

void adopt(OwnedStore& store, const Value& made, const Value& sizes) {
    store.words = made.words;
    store.setup.sampleRate = made.storage.sampleRate;
    for (std::size_t id = 0; id < sizes.numbers.size(); ++id)
        store.setup.values[id] = static_cast<float>(sizes.numbers[id]);
}

std::string storeClassName(Holds holds) {
    const StoreType* type = storeClass(holds).type;
    return type ? snakeCase(type->name) : "store";
}

}  // namespace wellenwerk::pd
