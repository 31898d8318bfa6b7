// The servers give a constructor or a buffer command no context, so each needs a function of its own.
#include <utility>

#include "adapter.hpp"
#include "catalogue.hpp"

namespace wellenwerk::sc {
namespace {

constexpr std::size_t kSlots = 64;

std::array<std::pair<const Blueprint*, const char*>, kSlots> units;
std::array<const StoreType*, kSlots> stores;

template <std::size_t... Slot>
constexpr std::array<void (*)(Unit*), kSlots> constructors(std::index_sequence<Slot...>) {
    return {[](Unit* unit) { construct(unit, *units[Slot].first, units[Slot].second); }...};
}

template <std::size_t... Slot>
constexpr std::array<BufferCommand, kSlots> creators(std::index_sequence<Slot...>) {
    return {[](World* world, SndBuf* buffer, sc_msg_iter* sizes) {
        createStore(world, buffer, sizes, *stores[Slot]);
    }...};
}

}  // namespace

void defineCatalogue() {
    constexpr std::make_index_sequence<kSlots> slots;
    std::size_t slot = 0;
    for (const Blueprint* blueprint : allProcessors()) {
        blueprint->prepare();
        for (const char* name : {blueprint->name, blueprint->alias}) {
            if (!name) continue;
            units.at(slot) = {blueprint, name};
            defineUnit(name, constructors(slots)[slot++]);
        }
    }
    slot = 0;
    for (const StoreType* type : allStores()) {
        stores.at(slot) = type;
        defineBufferCommand(type->name, creators(slots)[slot++]);
    }
}

}  // namespace wellenwerk::sc
