#include "show_settings.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "settings_folder.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::show {
namespace {

using Items = Settings::Items;
using Json = nlohmann::json;

constexpr std::size_t kLongestLabel = 64;

std::string spelled(double number) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << number;
    return text.str();
}

Items initial(const Key& key) {
    if (key.type == Key::Choice) return {std::string(key.choices[0])};
    if (key.type == Key::Path || key.type == Key::Texts) return {};
    return {key.initial.begin(), key.initial.begin() + key.count};
}

std::string needs(const Key& key) {
    if (key.type == Key::Path) return "the path of one picture";
    if (key.type == Key::Texts) {
        return "at most " + std::to_string(kMostPadSide * kMostPadSide) + " texts of up to " +
               std::to_string(kLongestLabel) + " bytes";
    }
    std::string list;
    for (const char* choice : key.choices) list += (list.empty() ? "one of " : ", ") + std::string(choice);
    if (!list.empty()) return list;
    const std::string what = key.type == Key::Whole ? "a whole number"
                             : key.count == 1       ? "a number"
                                                    : std::to_string(key.count) + " numbers";
    return what + " from " + spelled(key.least) + " to " + spelled(key.most);
}

/// Brings the item into its usual form, if it fits.
bool fits(const Key& key, settings::Value& item) {
    if (key.type == Key::Texts && std::holds_alternative<double>(item))
        item = spelled(std::get<double>(item));
    if (const auto* text = std::get_if<std::string>(&item)) {
        if (key.type == Key::Texts) return text->size() <= kLongestLabel;
        return key.type == Key::Path || std::any_of(key.choices.begin(), key.choices.end(),
                                                    [&](const char* choice) { return *text == choice; });
    }
    // The hosts' numbers are floats, whose 0.01 is below a double's.
    const double number = std::round(std::get<double>(item) * 1e6) / 1e6;
    item = number;
    return (key.type == Key::Numbers || (key.type == Key::Whole && number == std::floor(number))) &&
           number >= key.least && number <= key.most;
}

Items checked(const Key& key, const std::string& name, Items items) {
    if (items.empty() || (key.type == Key::Path && items == Items{std::string()})) return initial(key);
    const auto count = static_cast<int>(items.size());
    bool isGood = key.type == Key::Texts ? count <= kMostPadSide * kMostPadSide : count == key.count;
    for (settings::Value& item : items) isGood = isGood && fits(key, item);
    if (!isGood) throw std::runtime_error(name + " needs " + needs(key));
    if (key.count == 4 && !(items[0] < items[2] && items[1] < items[3]))
        throw std::runtime_error(name + " needs its left, top, right and bottom, in that order");
    return items;
}

/// Of the ready-made pad, whose columns are semitones and whose rows are harmonics.
Json noteNames(double lowest, double columns, double rows) {
    static constexpr std::array kNames{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    Json names = Json::array();
    for (int row = 0; row < static_cast<int>(rows); ++row) {
        for (int column = 0; column < static_cast<int>(columns); ++column) {
            const auto note = static_cast<int>(std::lround(lowest + column + 12 * std::log2(row + 1)));
            names.push_back(kNames[static_cast<std::size_t>(note % 12)] + std::to_string(note / 12 - 1));
        }
    }
    return names;
}

}  // namespace

Settings::Settings(std::string name) : name_(std::move(name)) {
    const std::string folder = settings::pdFolder();
    if (folder.empty()) return;
    const std::string path =
        folder.substr(0, folder.rfind('/')) + "/looks/" + settings::encoded(name_, settings::kPd64) + ".txt";
    file_ = std::make_unique<settings::SettingsFile>(path, settings::kPd64);
    try {
        read();
    } catch (const TableError& error) {
        trouble_ = std::string(error.what()) + "; it stays as it is, and changes are not kept";
        file_.reset();
    }
}

void Settings::read() {
    settings::Parsed parsed = file_->read();
    for (const auto& [name, items] : parsed.values) {
        const Key* key = find(name);
        if (!key || key->use != Key::Look) continue;
        try {
            values_[key->name] = checked(*key, name, items);
        } catch (const std::runtime_error&) {
            parsed.damaged = name;
        }
    }
    if (parsed.damaged.empty()) return;
    trouble_ = "'" + file_->path() + "' is damaged; defaults stand in for lines such as " +
               TableText::quoted(parsed.damaged);
}

const Key* Settings::find(const std::string& name) {
    for (const Key& key : kKeys) {
        if (lowerCase(name) == lowerCase(key.name)) return &key;
    }
    return nullptr;
}

void Settings::set(const std::string& name, Items items) {
    const Key* key = find(name);
    if (!key) throw std::runtime_error("has no setting '" + name + "'");
    items = checked(*key, name, std::move(items));
    if (items == get(*key)) return;
    if (key->type == Key::Path && !items.empty()) {
        const std::string& path = std::get<std::string>(items[0]);
        if (std::error_code ignored;
            !std::filesystem::is_regular_file(std::filesystem::u8path(path), ignored))
            throw std::runtime_error("finds no picture '" + path + "', and keeps its " + name);
    }
    if (file_ && key->use == Key::Look)
        file_->change(key->name, items.empty() ? Items{std::string()} : items);
    const std::lock_guard lock(mutex_);
    values_[key->name] = std::move(items);
    ++version_;
}

Items Settings::get(const Key& key) const {
    const std::lock_guard lock(mutex_);
    const auto found = values_.find(key.name);
    return found == values_.end() ? initial(key) : found->second;
}

double Settings::number(const char* name) const { return std::get<double>(get(*find(name)).at(0)); }

std::string Settings::json() const {
    Json all{{"type", "settings"}, {"name", name_}};
    for (const Key& key : kKeys) {
        const Items items = get(key);
        if (key.use == Key::Host || items == initial(key)) continue;
        Json list = Json::array();
        for (const settings::Value& item : items) {
            const double* number = std::get_if<double>(&item);
            list.push_back(!number                  ? Json(std::get<std::string>(item))
                           : key.type == Key::Whole ? Json(static_cast<int>(*number))
                                                    : Json(*number));
        }
        all[key.name] = key.count == 1 && key.type != Key::Texts ? list[0] : list;
    }
    if (!all.contains("floor")) all["floor"] = "";
    if (!all.contains("padLabels") && number("padLowest") > 0)
        all["padLabels"] = noteNames(number("padLowest"), number("padColumns"), number("padRows"));
    return all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void Settings::save() {
    if (file_) file_->save();
}

}  // namespace wellenwerk::show
