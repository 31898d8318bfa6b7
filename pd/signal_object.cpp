#include "signal_object.hpp"

#include "adapter.hpp"

namespace wellenwerk::pd {

void defineSignalObject(const Blueprint& blueprint) {
    using SignalBox = Box<SignalObject, Blueprint>;
    const std::string name = snakeCase(blueprint.name) + "~";
    addSignals<SignalBox>(SignalBox::define(name, blueprint));
    if (blueprint.alias) SignalBox::defineAlias(snakeCase(blueprint.alias) + "~", name);
}

}  // namespace wellenwerk::pd
