// Every processor and store, compiled once for both servers, for Pd and for the program.
#pragma once

#include <vector>

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/store_type.hpp"

namespace wellenwerk {

struct Instrument {
    Blueprints processors;
    std::vector<const StoreType*> stores;
};

Instrument wavesetsInstrument();
Instrument turntableInstrument();
Instrument directivityInstrument();
Instrument waterInstrument();
Instrument passagesInstrument();

std::vector<const Blueprint*> allProcessors();
std::vector<const StoreType*> allStores();

}  // namespace wellenwerk
