#include <iostream>
#include <nlohmann/json.hpp>

#include "all_jobs.hpp"
#include "catalogue.hpp"
#include "command.hpp"
#include "replies.hpp"
#include "wellenwerk/directivity/saxophone.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::cli {
namespace {

using Json = nlohmann::ordered_json;

Json describe(Span<const Param> params) {
    static constexpr std::array kinds{"audio", "signal", "smoothed", "latched", "trigger",
                                      "angle", "choice", "fixed",    "storage"};
    static constexpr std::array holds{"sound", "table", "wavesets", "basin", "pattern"};
    Json list = Json::array();
    for (const Param& param : params) {
        list.push_back({{"name", param.name},
                        {"pdName", pdName(param)},
                        {"kind", kinds.at(static_cast<int>(param.kind))},
                        {"default", shortestDecimal(param.initial)},
                        {"min", shortestDecimal(param.min)},
                        {"max", shortestDecimal(param.max)},
                        {"unit", param.unit},
                        {"help", param.help},
                        {"choices", std::vector<std::string>(param.choices.begin(), param.choices.end())},
                        {"holds", param.kind == Kind::Storage ? holds.at(static_cast<int>(param.holds)) : ""},
                        {"required", param.isRequired},
                        {"demand", param.takesDemand},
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
               {"analyser", blueprint.isAnalyser()},
               {"defaultChannels", blueprint.channels(Setup::defaults(blueprint.params, 48000))},
               {"params", describe(blueprint.params)},
               {"inlets", Json::array()},
               {"outputs", Json::array()},
               {"optionalOutputs", Json::array()},
               {"events", Json::array()},
               {"gestures", Json::array()}};
    for (const int id : inletOrder(blueprint.params)) entry["inlets"].push_back(blueprint.params[id].name);
    for (const Output& output : blueprint.outputs) {
        if (output.askedBy >= 0) {
            entry["optionalOutputs"].push_back({{"name", output.name},
                                                {"help", output.help},
                                                {"askedBy", blueprint.params[output.askedBy].name}});
            continue;
        }
        entry["outputs"].push_back({{"name", output.name},
                                    {"help", output.help},
                                    {"perChannel", output.perChannel},
                                    {"idle", shortestDecimal(output.idle)},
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

Json describe(Span<const Field> fields) {
    static constexpr std::array types{"number",  "flag",  "choice", "text", "inPath",
                                      "outPath", "sound", "store",  "rows"};
    Json list = Json::array();
    for (const Field& field : fields) {
        Param param = field.param;
        if (field.type == FieldType::Store) param.kind = Kind::Storage;
        Json entry = describe(Span<const Param>(&param, 1)).front();
        entry.erase("kind");
        entry.erase("written");
        entry["type"] = types.at(static_cast<int>(field.type));
        entry["pdName"] = lowerCase(field.name());
        entry["list"] = field.isList;
        entry["columns"] = describe(field.columns);
        list.push_back(entry);
    }
    return list;
}

Json describe(const JobType& job) {
    static constexpr std::array places{"host", "program", "either"};
    return {{"name", job.name},
            {"summary", job.summary},
            {"place", places.at(static_cast<int>(job.place))},
            {"params", describe(job.params)},
            {"results", describe(job.results)}};
}

Json describeAll() {
    Json all{{"processors", Json::array()}, {"stores", Json::array()}};
    for (const Blueprint* blueprint : allProcessors()) all["processors"].push_back(describe(*blueprint));
    for (const StoreType* store : allStores()) {
        all["stores"].push_back({{"name", store->name},
                                 {"pdName", snakeCase(store->name)},
                                 {"summary", store->summary},
                                 {"params", describe(store->params)}});
    }
    for (const JobType* job : allJobs()) all["jobs"].push_back(describe(*job));
    for (const auto& filters : directivity::kSaxophone) {
        Json& row = all["saxophone"].emplace_back();
        for (const directivity::Peak& peak : filters) {
            row.push_back({{"centre", peak.centre}, {"width", peak.width}, {"gain", peak.gain}});
        }
    }
    return all;
}

void print(bool wantsJobs) {
    Json all;
    if (wantsJobs) {
        for (const JobType* job : allJobs()) all["jobs"].push_back(describe(*job));
    } else {
        all = describeAll();
    }
    if (replies.isJson) return replies.finish(Json::object({{"results", all}}).dump());
    std::cout << all.dump(2) << '\n';
}

Action declareDescribe(Options& options) {
    const auto wantsJobs = std::make_shared<bool>();
    options.add("--jobs", *wantsJobs, "print only the jobs' tables");
    return [wantsJobs] { print(*wantsJobs); };
}

const Registration kDescribe("describe", "Print the tables of every processor and job as JSON",
                             declareDescribe);

}  // namespace
}  // namespace wellenwerk::cli
