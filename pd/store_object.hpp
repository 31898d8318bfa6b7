// An object that owns a store, which others find by its name.
#pragma once

#include "memory.hpp"
#include "wellenwerk/support/store_type.hpp"

namespace wellenwerk::pd {

struct OwnedStore {
    Setup setup;
    StoreWords words;  ///< A job may keep it beyond the object's end.
};

/// Null if there is none of this kind and name.
OwnedStore* findOwnedStore(Holds holds, t_symbol* name) noexcept;

/// Puts a job's result in the store's place. `sizes` are in the order of the store's table.
void adopt(OwnedStore& store, const Value& made, const Value& sizes);

/// `object` must own a store.
State storeState(t_pd* object);

/// What one kind of store understands besides its table of sizes.
class StoreExtension {
public:
    using Maker = std::unique_ptr<StoreExtension> (*)(const Owner&, OwnedStore&, Jobs&);

    virtual ~StoreExtension() = default;
    /// Each returns whether the message or flag is one of its own.
    virtual bool receive(t_symbol* selector, Atoms atoms) = 0;
    virtual bool setSize(const t_symbol* name, Atoms value, Setup& setup) const = 0;
    /// What `dump` sends of the contents. Contents that it leaves out are emptied at `reset`.
    virtual State state() const { return {}; }
};

void defineStore(const StoreType& type, Holds holds, StoreExtension::Maker extend);

}  // namespace wellenwerk::pd
