#include <iostream>
#include <nlohmann/json.hpp>

#include "catalogue.hpp"
#include "command.hpp"
#include "wellenwerk/directivity/saxophone.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::cli {
namespace {

using Json = nlohmann::ordered_json;

/// The shortest decimal that is the same float, so that 0.0005 is not written as 0.0005000000237.
double shortest(float value) {
    std::array<char, 32> text{};
    for (int digits = 1; digits <= 9; ++digits) {
        std::snprintf(text.data(), text.size(), "%.*g", digits, static_cast<double>(value));
        if (std::strtof(text.data(), nullptr) == value) break;
    }
    return std::strtod(text.data(), nullptr);
}

Json describe(Span<const Param> params) {
    static constexpr std::array kinds{"audio", "signal", "smoothed", "latched", "trigger",
                                      "angle", "choice", "fixed",    "storage"};
    static constexpr std::array holds{"sound", "table", "wavesets", "basin", "pattern"};
    Json list = Json::array();
    for (const Param& param : params) {
        list.push_back({{"name", param.name},
                        {"pdName", pdName(param)},
                        {"kind", kinds.at(static_cast<int>(param.kind))},
                        {"default", shortest(param.initial)},
                        {"min", shortest(param.min)},
                        {"max", shortest(param.max)},
                        {"unit", param.unit},
                        {"help", param.help},
                        {"choices", std::vector<std::string>(param.choices.begin(), param.choices.end())},
                        {"holds", param.kind == Kind::Storage ? holds.at(static_cast<int>(param.holds)) : ""},
                        {"required", param.isRequired},
                        {"written", param.isWritten},
                        {"list", param.isList}});
    }
    return list;
}

Json describe(const Blueprint& blueprint) {
    Json entry{{"name", blueprint.name},
               {"pdName", snakeCase(blueprint.name) + "~"},
               {"alias", blueprint.alias ? blueprint.alias : ""},
               {"summary", blueprint.summary},
               {"controlRate", blueprint.hasControlRate},
               {"defaultChannels", blueprint.channels(Setup::defaults(blueprint.params, 48000))},
               {"params", describe(blueprint.params)},
               {"inlets", Json::array()},
               {"outputs", Json::array()},
               {"events", Json::array()},
               {"gestures", Json::array()}};
    for (const int id : inletOrder(blueprint.params)) entry["inlets"].push_back(blueprint.params[id].name);
    for (const Output& output : blueprint.outputs) {
        entry["outputs"].push_back({{"name", output.name},
                                    {"help", output.help},
                                    {"perChannel", output.perChannel},
                                    {"idle", shortest(output.idle)},
                                    {"sound", output.isSound}});
    }
    for (const Event& event : blueprint.events) {
        entry["events"].push_back({{"name", event.name}, {"help", event.help}});
    }
    for (const Gesture& gesture : blueprint.gestures) {
        Json names = Json::array();
        for (const int id : gesture.params) names.push_back(blueprint.params[id].name);
        entry["gestures"].push_back({{"name", gesture.name}, {"params", names}, {"help", gesture.help}});
    }
    return entry;
}

std::string describeAll() {
    Json all{{"processors", Json::array()}, {"stores", Json::array()}};
    for (const Blueprint* blueprint : allProcessors()) all["processors"].push_back(describe(*blueprint));
    for (const StoreType* store : allStores()) {
        all["stores"].push_back({{"name", store->name},
                                 {"pdName", snakeCase(store->name)},
                                 {"summary", store->summary},
                                 {"params", describe(store->params)}});
    }
    for (const auto& filters : directivity::kSaxophone) {
        Json& row = all["saxophone"].emplace_back();
        for (const directivity::Peak& peak : filters) {
            row.push_back({{"centre", peak.centre}, {"width", peak.width}, {"gain", peak.gain}});
        }
    }
    return all.dump(2);
}

const Registration registration("describe", "Print every processor's parameters and outputs as JSON",
                                [](Options&) -> Action {
                                    return [] { std::cout << describeAll() << '\n'; };
                                });

}  // namespace
}  // namespace wellenwerk::cli
