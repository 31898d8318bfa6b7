#include "adapter.hpp"
#include "jobs.hpp"
#include "wellenwerk/support/simd/isa.hpp"
#include "wellenwerk/support/version.hpp"

#include "server.hpp"
#include "system/stay_loaded.hpp"

InterfaceTable* ft;

namespace {

void printVersion(World*, void*, sc_msg_iter*, void*) {
    using namespace wellenwerk;
    Print("Wellenwerk %s (%s)\n", kVersion, simd::name(simd::active));
}

}  // namespace

PluginLoad(Wellenwerk) {
    using namespace wellenwerk::sc;
    ft = inTable;
    stayLoaded();
    defineCatalogue();
    defineJobCommands();
    defineNamedCommands();
    defineWavesetNote();
    defineNetworks();
    defineShow();
    DefinePlugInCmd("wellenwerkVersion", printVersion, nullptr);
}

C_LINKAGE SC_API_EXPORT void unload() { wellenwerk::sc::endJobs(); }
