// Reads and changes sclang's settings, since sclang can neither decode text nor lock or rename a file.
#include "command.hpp"
#include "settings_file.hpp"
#include "warning.hpp"

namespace wellenwerk::cli {
namespace {

using settings::kSclang;

struct SettingsRequest {
    std::string path, former;
    std::vector<std::string> changes, defaults;
};

settings::Values valuesIn(const std::vector<std::string>& lines) {
    settings::Parsed parsed;
    for (const std::string& line : lines) parsed.add(line, kSclang);
    if (!parsed.damaged.empty())
        warn(TableText::quoted(parsed.damaged) + " is no key with a value, and is not kept");
    return parsed.values;
}

void print(const settings::Values& values) {
    static constexpr std::array kColumns{field::text("key", "its name"),
                                         field::number("numbers", "", "its numbers").list(),
                                         field::text("texts", "its texts").list()};
    static constexpr std::array kResults{field::rows("settings", kColumns, "one for each key")};
    Value table;
    for (const auto& [key, items] : values) {
        Value numbers, texts;
        for (const settings::Value& item : items) {
            if (const auto* number = std::get_if<double>(&item)) numbers.numbers.push_back(*number);
            if (const auto* text = std::get_if<std::string>(&item)) texts.texts.push_back(*text);
        }
        table.rows.push_back({key, numbers, texts});
    }
    if (replies.isJson) return replies.finish(json::results(kResults, {table}));
    const std::string text = settings::textOf(values, kSclang);
    std::cout << text.substr(text.find('\n') + 1);
}

void keep(const SettingsRequest& request) {
    settings::Form form = kSclang;
    form.replacesForeign = request.former.empty();
    settings::SettingsFile file(request.path, form, request.former);
    const settings::Values changes = valuesIn(request.changes);
    for (const auto& [key, items] : changes) file.change(key, items);
    for (const auto& [key, items] : valuesIn(request.defaults)) {
        if (changes.count(key) == 0) file.suggest(key, items);
    }
    if (!request.changes.empty()) return file.save();
    if (!std::filesystem::exists(file.source())) throw TableError(request.path, 0, "there is no such file");
    const settings::Parsed parsed = file.read();
    if (!parsed.hasHeading || !parsed.damaged.empty())
        warn("'" + file.source() + "' is damaged; defaults stand in for what cannot be read");
    print(parsed.values);
}

Action declareSettings(Options& options) {
    const auto request = std::make_shared<SettingsRequest>();
    options.add("FILE", request->path, "a file of WellenwerkSettings").required();
    options.add("--set", request->changes, "a line 'KEY VALUE' to put into it, instead of printing it");
    options.add("--default", request->defaults, "a line that --set adds too, if the file lacks its key");
    options.add("--former", request->former,
                "a file to read while FILE is missing. With it, a FILE that holds no settings is refused");
    return [request] { keep(*request); };
}

const Registration kSettings("settings", "Print or change sclang's settings, for its classes",
                             declareSettings);

}  // namespace
}  // namespace wellenwerk::cli
