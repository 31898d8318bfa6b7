// A signal object together with the store that it works on, which has its name.
#include <optional>

#include "adapter.hpp"
#include "signal_object.hpp"
#include "store_object.hpp"
#include "water/rain_outlet.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

class OwningObject : public SignalObject {
public:
    template <class OwnBox>
    OwningObject(OwnBox& box, const Owner& owner, const OwningType& type, Atoms arguments)
        : OwningObject(box.header, owner, type, divide(owner, *type.store, arguments)) {}

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == gensym("drops"))
            return owner_.complain("drops fixes the outlets; give -drops at creation");
        const bool isStores = findPdParam(sizes_, selector->s_name) >= 0 || selector == gensym("finger");
        if (store_ && (isStores || selector == gensym("print"))) {
            pd_typedmess(store_.get(), selector, atoms.size(), const_cast<t_atom*>(atoms.begin()));
        }
        if (!isStores) SignalObject::receive(selector, atoms);
    }

    State state() const {
        State state = store_ ? storeState(store_.get()) : State();
        for (Setting& setting : SignalObject::state()) state.push_back(std::move(setting));
        return state;
    }

    void silence() {
        if (store_) pd_typedmess(store_.get(), gensym("reset"), 0, nullptr);
        SignalObject::silence();
    }

private:
    struct Shares {
        std::vector<t_atom> store;
        std::vector<t_atom> own;
        bool hasDrops = false;
    };

    OwningObject(t_object& header, const Owner& owner, const OwningType& type, Shares shares)
        : SignalObject(header, owner, *type.blueprint,
                       {shares.own.data(), static_cast<int>(shares.own.size())}),
          owner_(owner),
          sizes_(type.store->params) {
        pd_typedmess(&pd_objectmaker, gensym(snakeCase(type.store->name).c_str()),
                     static_cast<int>(shares.store.size()), shares.store.data());
        store_.reset(pd_newest());
        if (shares.hasDrops) rain_.emplace(header, readName(shares.store[0]));
    }

    /// Both get the name. The store gets the flags of its sizes, and the processor the others.
    static Shares divide(const Owner& owner, const StoreType& store, Atoms atoms) {
        const Arguments arguments(owner, atoms, 1);
        Shares shares;
        for (t_symbol* name : arguments.names) shares.own.push_back(Word(name));
        if (shares.own.empty()) {
            const std::string hidden = std::to_string(reinterpret_cast<std::uintptr_t>(owner.object));
            shares.own.push_back(Word("unnamed-" + hidden));
        }
        shares.store.push_back(shares.own[0]);
        for (const Arguments::Flag& flag : arguments.flags) {
            if (flag.name == gensym("drops")) {
                shares.hasDrops = needNumbers(owner, "-drops", flag.value, 1) && numberAt(flag.value, 0) > 0;
                continue;
            }
            auto& share = findPdParam(store.params, flag.name->s_name) >= 0 ? shares.store : shares.own;
            share.push_back(Word(std::string("-") + flag.name->s_name));
            share.insert(share.end(), flag.value.begin(), flag.value.end());
        }
        for (const Arguments::Flag& flag : arguments.flags)
            makeRoom(owner, store, arguments, flag, shares.store);
        return shares;
    }

    /// `-width 64` also means `-maxwidth 64`, unless that is given or has room already.
    static void makeRoom(const Owner& owner, const StoreType& store, const Arguments& arguments,
                         const Arguments::Flag& flag, std::vector<t_atom>& flags) {
        const std::string most = std::string("max") + flag.name->s_name;
        const int id = findPdParam(store.params, most);
        const auto isGiven = [&](const Arguments::Flag& other) {
            return findPdParam(store.params, other.name->s_name) == id;
        };
        if (id < 0 || std::any_of(arguments.flags.begin(), arguments.flags.end(), isGiven)) return;
        const Param& size = store.params[id];
        const double wanted = numberAt(flag.value, 0);
        if (wanted <= size.initial) return;
        flags.push_back(Word("-" + most));
        const Owner given{owner.object, owner.name + ": -" + flag.name->s_name};
        flags.push_back(Word(checkSize(given, size, wanted) ? wanted : size.max));
    }

    Owner owner_;
    Span<const Param> sizes_;
    std::optional<RainOutlet> rain_;
    std::unique_ptr<t_pd, void (*)(t_pd*)> store_{nullptr, pd_free};
};

}  // namespace

void defineOwningObject(const OwningType& type) {
    using OwningBox = Box<OwningObject, OwningType>;
    addSignals<OwningBox>(OwningBox::define(snakeCase(type.store->name) + "~", type));
}

}  // namespace wellenwerk::pd
