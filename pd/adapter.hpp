// Makes Pd classes of the core's tables.
#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::pd {

void defineSignalObject(const Blueprint& blueprint);
void defineControlObject(const Blueprint& blueprint);

inline void defineObjects(Blueprints processors) {
    for (const Blueprint* blueprint : processors) {
        blueprint->prepare();
        defineSignalObject(*blueprint);
        if (blueprint->hasControlRate) defineControlObject(*blueprint);
    }
}

void defineOnsetData();
void defineWavesetData();
void defineWavesets();
void defineTurntable();
void defineTurntableViews();
void defineSettings();
void defineDirectivity();
void defineWater();

}  // namespace wellenwerk::pd
