#include "networks.hpp"

#include "networks_families.hpp"
#include "wellenwerk/networks/guard.hpp"
#include "wellenwerk/networks/rows.hpp"
#include "wellenwerk/support/denormals.hpp"

namespace wellenwerk::networks {

static bool engineCommands(const Command& command) {
    const Model& model = command.model;
    if (command.selector == "bang" && !model.isSignal()) {
        const int tooLong = readTables(model, command.host);
        if (tooLong >= 0 && !model.header().isTableTold) {
            command.refuse("the array %s is too long: a network's tables hold %d samples in all",
                           tableName(model, tooLong), Model::kMostSamples);
        }
        model.header().isTableTold = tooLong >= 0;
        if (const Fault fault = step(model)) command.host.fault(fault.text().data());
    } else if (command.selector == "reset") {
        settle(model);
        model.reset();
    } else if (command.selector == "limit") {
        if (!(command.number(0) > 0)) return command.refuse("needs a speed above 0");
        settle(model);
        model.header().limit = command.number(0);
        model.changedConstants();
    } else if (command.selector == "columns") {
        if (!command.isNumber(0) || command.number(0) < 0)
            return command.refuse("needs the number of masses in a row, or 0 for one row");
        settle(model);
        model.header().columns = command.whole(0);
        model.changedTopology();
    } else {
        return false;
    }
    return true;
}

/// Messages that patches send in each step, and that neither read nor change a link. They need no `settle`,
/// which visits every link.
static bool isOnlyAboutMasses(std::string_view selector) {
    constexpr std::string_view kStarts[]{"force",      "pos",      "setPos",      "addPos",    "setSpeed",
                                         "setForce",   "massPos",  "massSpeed",   "massForce", "masses",
                                         "massNumber", "testMass", "closestMass", "grabMass",  "iCircle",
                                         "iLine",      "iMatrix",  "iSphere",     "iPlane",    "iCylinder"};
    return std::any_of(std::begin(kStarts), std::end(kStarts),
                       [&](std::string_view start) { return selector.substr(0, start.size()) == start; });
}

static void obey(const Command& command) {
    if (engineCommands(command)) return;
    if (!isOnlyAboutMasses(command.selector)) settle(command.model);
    for (const Family family : kFamilies) {
        if (family(command)) return;
    }
    command.refuse("no such message");
}

void apply(const Model& model, Host& host, const char* selector, Span<const Atom> atoms) {
    const Command command{model, host, selector, atoms};
    for (int i = 0; i < atoms.size(); ++i) {
        if (!std::isfinite(command.number(i))) {
            command.refuse("argument %d is not a finite number", i + 1);
            return;
        }
    }
    obey(command);
    // Finding the bodies takes too long for each message, so it waits for the next step.
    if (model.bodies.empty()) listRows(model);
}

Fault step(const Model& model) noexcept {
    if (!mayStep(model)) return {};
    const FlushDenormals flushing;
    stepUnguarded(model);
    Fault fault;
    if (isWithinLimit(model)) {
        countCalm(model, 1);
    } else {
        settle(model);
        fault = hold(model);
    }
    showSteps(model);
    return fault;
}

Fault run(const Model& model, const Signals& signals) noexcept {
    const FlushDenormals flushing;
    Fault fault;
    bool hasRun = mayStep(model);
    if (hasRun) {
        runUnguarded(model, signals);
        hasRun = isWithinLimit(model) && areFinite(signals);
        if (hasRun) {
            countCalm(model, signals.frames);
        } else {
            settle(model);
            fault = hold(model);
            muteOutputs(model);
        }
    }
    shapeOutputs(model, signals, hasRun);
    showSteps(model);
    return fault;
}

}  // namespace wellenwerk::networks
