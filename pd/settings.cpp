// [wellenwerk_settings NAME]: keeps a patch's numbers and symbols for next time, in the user's configuration
// folder, or in the file that NAME is the path of.
#include <thread>
#include <utility>

#include "adapter.hpp"
#include "jobs.hpp"
#include "patch_files.hpp"
#include "settings_file.hpp"
#include "settings_folder.hpp"
#include "system/keeping.hpp"
#include "this_pd.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

constexpr settings::Form kForm = sizeof(t_float) == sizeof(float) ? settings::kPd : settings::kPd64;

/// Empty if the user has no home folder.
std::string pathOf(const std::string& name) {
    const std::string folder = settings::pdFolder();
    return folder.empty() ? "" : folder + "/" + settings::encoded(name, kForm) + ".txt";
}

bool isPath(std::string_view name) {
    return std::filesystem::path(name).is_absolute() || text::dropPrefix(name, "/") ||
           text::dropPrefix(name, "./") || text::dropPrefix(name, "../") || text::dropPrefix(name, "~/");
}

class Settings {
public:
    struct Type {};

    Settings(Box<Settings, Type>& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)), outlet_(outlet_new(&box.header, &s_anything)), jobs_(owner_) {
        const t_symbol* name = readOneName(owner_, "its box", atoms);
        std::string path = name ? pathOf(name->s_name) : "", former;
        if (name && isPath(name->s_name)) {
            const std::filesystem::path file = PatchFiles().resolve(name);
            former = std::exchange(path, file.lexically_normal().generic_string());
        }
        if (path.empty()) {
            owner_.complain(name ? "keeps nothing, since there is no home folder"
                                 : "keeps nothing without a name");
            return;
        }
        std::weak_ptr<settings::SettingsFile>& shared = thisPd().settingsFiles[path];
        file_ = shared.lock();
        if (!file_) shared = file_ = std::make_shared<settings::SettingsFile>(path, kForm, former);
        read();
    }
    /// Its last job goes on, but can no longer tell of a failure. So one that outlives it tries again.
    ~Settings() {
        if (!isKept() || !*isDue_) return;
        guard([this] {
            Jobs*& heirs = thisPd().lastSavings;
            if (!heirs) heirs = std::make_unique<Jobs>(Owner{nullptr, owner_.name}).release();
            heirs->add([file = file_] { return [file](Task&) { return file->save(), Jobs::Finish(); }; }, {},
                       isEmbedded ? nullptr : holdQuitting());  // an app may be freeing this Pd
        });
    }
    Settings(const Settings&) = delete;
    Settings& operator=(const Settings&) = delete;

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == &s_bang) return recall();
        const std::string key = selector->s_name;
        std::vector<settings::Value> items;
        for (const t_atom& atom : atoms) {
            if (atom.a_type == A_FLOAT && std::isfinite(atom.a_w.w_float))
                items.emplace_back(double{atom.a_w.w_float});
            if (atom.a_type == A_SYMBOL) items.emplace_back(std::string(atom.a_w.w_symbol->s_name));
        }
        if (items.empty() || static_cast<int>(items.size()) != atoms.size() || key.empty() ||
            !std::all_of(key.begin(), key.end(), settings::isPlain)) {
            return owner_.complain("'" + key + "' is not a plain word followed by numbers or symbols");
        }
        const auto [entry, isNew] = values_.try_emplace(key, items);
        if (!isRecalled_) return isKept() ? file_->suggest(key, entry->second) : void();
        // A patch answers a recall with the same values. Later, one may undo another object's change.
        if (!isNew && entry->second == items && clock_gettimesince(recalledAt_) == 0) return;
        entry->second = items;
        if (!isKept()) return;
        file_->change(key, items);
        saveSoon();
    }

    /// With other values than theirs, the three messages are keys like any other.
    static bool keeps(const std::string& message, Atoms atoms) {
        if (message == "reset") return !atoms.empty();
        return atoms.size() != (message == "get" ? 2 : 1) || !readName(atoms[atoms.size() - 1])->s_thing;
    }

    State state() const {
        State state;
        for (const auto& [key, items] : values_) {
            std::vector<Word>& words = state.emplace_back(Setting{key, {}}).words;
            for (const settings::Value& item : items)
                std::visit([&](const auto& value) { words.emplace_back(value); }, item);
        }
        return state;
    }

    /// Returns to what the patch opened with, and tells the patch.
    void silence() {
        values_ = opening_;
        if (!isRecalled_) return;
        if (isKept()) {
            for (const auto& [key, items] : values_) file_->change(key, items);
            saveSoon();
        }
        recall();
    }

private:
    bool isKept() const { return file_ && !hasFailed_; }

    void recall() {
        if (!std::exchange(isRecalled_, true)) opening_ = values_;
        recalledAt_ = clock_getlogicaltime();
        t_outlet* outlet = outlet_;
        for (const Setting& setting : state()) say(outlet, setting.name.c_str(), setting.words);
    }

    void read() {
        try {
            settings::Parsed parsed = file_->read();
            opening_ = values_ = std::move(parsed.values);
            if (parsed.damaged.empty()) return;
            owner_.complain("'" + file_->source() + "' is damaged; defaults stand in for lines such as " +
                            TableText::quoted(parsed.damaged));
        } catch (const TableError& error) {
            hasFailed_ = true;
            owner_.complain(std::string(error.what()) + "; it stays as it is, and changes are not kept");
        }
    }

    /// The thread starts at once and then waits for more changes, so that it is there when Pd quits.
    void saveSoon() {
        if (isDue_->exchange(true)) return;
        jobs_.cancel();  // the one before has stopped waiting
        const Jobs::Work work = [file = file_, isDue = isDue_](Task&) {
            for (int turn = 0; turn < 50 && !isQuitting(); ++turn)
                std::this_thread::sleep_for(std::chrono::milliseconds(10));
            *isDue = false;
            file->save();
            return Jobs::Finish();
        };
        jobs_.add([work] { return Jobs::Work(work); }, [this] { hasFailed_ = true; }, holdQuitting());
    }

    Owner owner_;
    t_outlet* outlet_;
    std::shared_ptr<settings::SettingsFile> file_;
    settings::Values values_;
    settings::Values opening_;  // the file's, and the defaults that came before the first recall
    double recalledAt_ = 0;
    bool isRecalled_ = false;  // until then, messages are defaults
    std::shared_ptr<std::atomic<bool>> isDue_ = std::make_shared<std::atomic<bool>>(false);
    bool hasFailed_ = false;
    Jobs jobs_;
};

}  // namespace

void defineSettings() {
    static constexpr Settings::Type kType;
    Box<Settings, Settings::Type>::define("wellenwerk_settings", kType);
}

}  // namespace wellenwerk::pd
