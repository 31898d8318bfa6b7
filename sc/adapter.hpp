// Makes UGens and buffer commands of the core's tables.
#pragma once

#include <utility>

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/store_type.hpp"

struct Unit;
struct World;
struct SndBuf;
struct sc_msg_iter;

namespace wellenwerk::sc {

void defineUnit(const char* name, void (*constructor)(Unit*));
void construct(Unit* unit, const Blueprint& blueprint, const char* name);

using BufferCommand = void (*)(World*, SndBuf*, sc_msg_iter*);
void defineBufferCommand(const char* name, BufferCommand command);
void createStore(World* world, SndBuf* buffer, sc_msg_iter* arguments, const StoreType& type);

/// The servers give a constructor no context, so each UGen needs a function of its own.
template <const auto& Processors, std::size_t Index = 0>
void defineUnits() {
    if constexpr (Index < Processors.size()) {
        static constexpr const Blueprint& blueprint = *Processors[Index];
        blueprint.prepare();
        defineUnit(blueprint.name, [](Unit* unit) { construct(unit, blueprint, blueprint.name); });
        if (blueprint.alias) {
            defineUnit(blueprint.alias, [](Unit* unit) { construct(unit, blueprint, blueprint.alias); });
        }
        defineUnits<Processors, Index + 1>();
    }
}

/// `/b_gen BUFNUM NAME SIZES...` allocates and lays out a store.
template <const StoreType& Type>
void defineStore() {
    defineBufferCommand(Type.name, [](World* world, SndBuf* buffer, sc_msg_iter* arguments) {
        createStore(world, buffer, arguments, Type);
    });
}

void defineWavesets();
void defineWavesetJobs();
void defineTurntable();
void defineTurntableOverview();
void defineDirectivity();
void defineWater();

}  // namespace wellenwerk::sc
