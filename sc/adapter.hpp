// Makes UGens and buffer commands of the core's tables.
#pragma once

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

/// A UGen for each processor, and for each store a command: `/b_gen BUFNUM NAME SIZES...` makes an empty one.
void defineCatalogue();
void defineJobCommands();
void defineNamedCommands();
void defineWavesetNote();
void defineNetworks();
void defineShow();

}  // namespace wellenwerk::sc
