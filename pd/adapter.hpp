// Makes Pd classes of the core's tables.
#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/store_type.hpp"

namespace wellenwerk::pd {

void defineSignalObject(const Blueprint& blueprint);
void defineControlObject(const Blueprint& blueprint);

/// An object that owns a store and runs a processor on it. It has the store's name, with `~`.
struct OwningType {
    const StoreType* store;
    const Blueprint* blueprint;
};
void defineOwningObject(const OwningType& type);
void defineJobObject();
void defineWaterMesh();
void defineControlNets();
void defineSignalNets();

void defineAnnotator();
void defineDirectivityLayout();
void defineDirectivityCalibration();
void defineOnsetData();
void definePassageSearch();
void defineWavesetData();
void defineDirectivityPattern();
void defineTurntableViews();
void defineDirectivityViews();
void defineWaterViews();
void defineNetView();
void defineShow();
void defineSettings();
void defineCheckReport();

}  // namespace wellenwerk::pd
