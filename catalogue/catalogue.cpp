#include "catalogue.hpp"

namespace wellenwerk {
namespace {

template <class Item, class Items>
std::vector<Item> gather(Items Instrument::*items) {
    std::vector<Item> all;
    for (const Instrument& instrument : {wavesetsInstrument(), turntableInstrument(), directivityInstrument(),
                                         waterInstrument(), passagesInstrument()}) {
        all.insert(all.end(), (instrument.*items).begin(), (instrument.*items).end());
    }
    return all;
}

}  // namespace

std::vector<const Blueprint*> allProcessors() { return gather<const Blueprint*>(&Instrument::processors); }
std::vector<const StoreType*> allStores() { return gather<const StoreType*>(&Instrument::stores); }

}  // namespace wellenwerk
