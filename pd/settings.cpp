// [wellenwerk_settings NAME]: keeps a patch's numbers and symbols for next time, in the user's configuration
// folder.
#include <mutex>
#include <utility>

#include "adapter.hpp"
#include "jobs.hpp"
#include "settings_text.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using namespace settings;

/// Empty if the user has no home folder.
std::string pathOf(const std::string& name) {
    std::string folder = os::variable("XDG_CONFIG_HOME");
    if (folder.empty() && !os::homeFolder().empty()) folder = os::homeFolder() + "/.config";
    return folder.empty() ? "" : folder + "/wellenwerk/pd/" + encoded(name) + ".txt";
}

/// Shared with the threads that write it, of which an earlier one may come last.
struct SettingsFile {
    std::string path;
    std::mutex mutex;
    long written = 0;

    void write(const std::string& text, long edition) {
        const std::lock_guard lock(mutex);
        if (edition <= written) return;
        written = edition;
        std::error_code ignored;
        std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
        replaceFile(path, {text});
    }
};

class Settings {
public:
    struct Type {};

    Settings(Box<Settings, Type>& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)),
          outlet_(outlet_new(&box.header, &s_anything)),
          clock_(clock_new(this, method(+[](Settings* self) { self->save(); }))),
          jobs_(owner_) {
        if (!atoms.empty()) file_->path = pathOf(readName(atoms[0])->s_name);
        read();
    }
    ~Settings() {
        clock_free(clock_);
        try {
            if (isKept()) file_->write(textOf(values_), edition_);
        } catch (const std::exception& error) {
            pd_error(nullptr, "%s: %s", owner_.name.c_str(), error.what());
        }
    }
    Settings(const Settings&) = delete;
    Settings& operator=(const Settings&) = delete;

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == &s_bang) return recall();
        const std::string key = selector->s_name;
        std::vector<Value> items;
        for (const t_atom& atom : atoms) {
            if (atom.a_type == A_FLOAT && std::isfinite(atom.a_w.w_float))
                items.emplace_back(atom.a_w.w_float);
            if (atom.a_type == A_SYMBOL) items.emplace_back(std::string(atom.a_w.w_symbol->s_name));
        }
        if (items.empty() || static_cast<int>(items.size()) != atoms.size() || key.empty() ||
            !std::all_of(key.begin(), key.end(), isPlain)) {
            return owner_.complain("'" + key + "' is not a plain word followed by numbers or symbols");
        }
        const auto [entry, isNew] = values_.try_emplace(key, items);
        if (!isRecalled_ || (!isNew && entry->second == items)) return;
        entry->second = items;
        ++edition_;
        if (!std::exchange(isDue_, true)) clock_delay(clock_, 500);
    }

private:
    bool isKept() const { return !file_->path.empty() && !hasFailed_; }

    void recall() {
        isRecalled_ = true;
        t_outlet* outlet = outlet_;
        for (const auto& [key, items] : Values(values_)) {
            std::vector<Word> words;
            for (const Value& item : items)
                std::visit([&](const auto& value) { words.emplace_back(value); }, item);
            say(outlet, key.c_str(), words);
        }
    }

    void read() {
        std::error_code ignored;
        if (!std::filesystem::exists(file_->path, ignored)) return;
        try {
            Parsed parsed = parse(TableText::readBytes(file_->path, 1), file_->path);
            values_ = std::move(parsed.values);
            if (parsed.damaged.empty()) return;
            owner_.complain("'" + file_->path + "' is damaged; defaults stand in for lines such as " +
                            TableText::quoted(parsed.damaged));
        } catch (const TableError& error) {
            hasFailed_ = true;
            owner_.complain(std::string(error.what()) + "; it stays as it is, and changes are not kept");
        }
    }

    void save() {
        isDue_ = false;
        if (!isKept()) return;
        jobs_.add(
            [this]() -> Jobs::Work {
                if (!isKept()) return {};
                return [file = file_, text = textOf(values_), edition = edition_](Task&) {
                    file->write(text, edition);
                    return Jobs::Finish();
                };
            },
            [this] { hasFailed_ = true; });
    }

    Owner owner_;
    t_outlet* outlet_;
    t_clock* clock_;
    std::shared_ptr<SettingsFile> file_ = std::make_shared<SettingsFile>();
    Values values_;
    long edition_ = 0;
    bool isRecalled_ = false;  // until then, messages are defaults
    bool isDue_ = false;
    bool hasFailed_ = false;
    Jobs jobs_;
};

}  // namespace

void defineSettings() {
    static constexpr Settings::Type kType;
    Box<Settings, Settings::Type>::define("wellenwerk_settings", kType);
}

}  // namespace wellenwerk::pd
