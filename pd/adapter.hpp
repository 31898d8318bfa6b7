// Makes Pd classes of the core's tables.
#pragma once

#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::pd {

void defineSignalObject(const Blueprint& blueprint);
void defineControlObject(const Blueprint& blueprint);

void defineDirectivityLayout();
void defineDirectivityCalibration();
void defineOnsetData();
void defineWavesetData();
void defineDirectivityPattern();
void defineTurntableViews();
void defineDirectivityViews();
void defineSettings();

}  // namespace wellenwerk::pd
