// Every processor of every instrument.
#pragma once

#include <vector>

#include "wellenwerk/directivity/processors.hpp"
#include "wellenwerk/support/store_type.hpp"
#include "wellenwerk/turntable/processors.hpp"
#include "wellenwerk/water/processors.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk {

inline std::vector<const Blueprint*> allProcessors() {
    std::vector<const Blueprint*> all;
    for (const Blueprints instrument : {Blueprints(wavesets::processors), Blueprints(turntable::processors),
                                        Blueprints(directivity::processors), Blueprints(water::processors)}) {
        all.insert(all.end(), instrument.begin(), instrument.end());
    }
    return all;
}

inline std::vector<const StoreType*> allStores() { return {&wavesets::wavesetData}; }

}  // namespace wellenwerk
