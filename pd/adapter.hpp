// Makes Pd classes of the core's tables.
#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/store_type.hpp"

namespace wellenwerk::pd {

void defineSignalObject(const Blueprint& blueprint);
void defineControlObject(const Blueprint& blueprint);
/// An object that owns a store, which others find by its name.
void defineStore(const StoreType& type, Holds holds);

inline void defineObjects(Blueprints processors) {
    for (const Blueprint* blueprint : processors) {
        blueprint->prepare();
        defineSignalObject(*blueprint);
        if (blueprint->hasControlRate) defineControlObject(*blueprint);
    }
}

void defineWavesets();
void defineTurntable();
void defineDirectivity();
void defineWater();

}  // namespace wellenwerk::pd
