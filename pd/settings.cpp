// [wellenwerk_settings NAME]: keeps a patch's numbers for next time, in the user's configuration folder.
#include <fstream>
#include <mutex>
#include <utility>

#include "adapter.hpp"
#include "arguments.hpp"
#include "jobs.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::pd {
namespace {

constexpr const char* kHeading = "wellenwerk-settings";
constexpr int kFormat = 1;

bool isPlain(char letter) {
    return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
           (letter >= 'A' && letter <= 'Z') || letter == '-' || letter == '_';
}

/// Empty if the user has no home folder.
std::string pathOf(const std::string& name) {
    const char* configuration = std::getenv("XDG_CONFIG_HOME");
    const char* home = std::getenv("HOME");
    const bool isConfigured = configuration && *configuration;
    if (!isConfigured && !home) return "";
    std::ostringstream path;
    path << (isConfigured ? configuration : home) << (isConfigured ? "" : "/.config") << "/wellenwerk/pd/";
    for (const char letter : name) {
        const int byte = static_cast<unsigned char>(letter);
        isPlain(letter) ? path << letter : path << '%' << std::hex << byte / 16 << byte % 16;
    }
    return path.str() + ".txt";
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
            if (isKept()) file_->write(text(), edition_);
        } catch (const std::exception& error) {
            pd_error(nullptr, "%s: %s", owner_.name.c_str(), error.what());
        }
    }
    Settings(const Settings&) = delete;
    Settings& operator=(const Settings&) = delete;

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == &s_bang) return recall();
        const std::string key = selector->s_name;
        std::vector<t_float> numbers;
        for (const t_atom& atom : atoms) {
            if (atom.a_type == A_FLOAT && std::isfinite(atom.a_w.w_float))
                numbers.push_back(atom.a_w.w_float);
        }
        if (numbers.empty() || static_cast<int>(numbers.size()) != atoms.size() || key.empty() ||
            !std::all_of(key.begin(), key.end(), isPlain)) {
            return owner_.complain("'" + key + "' is not a plain word followed by numbers");
        }
        const auto [entry, isNew] = values_.try_emplace(key, numbers);
        if (!isRecalled_ || (!isNew && entry->second == numbers)) return;
        entry->second = numbers;
        ++edition_;
        if (!std::exchange(isDue_, true)) clock_delay(clock_, 500);
    }

private:
    bool isKept() const { return !file_->path.empty() && !hasFailed_; }

    void recall() {
        isRecalled_ = true;
        t_outlet* outlet = outlet_;
        for (const auto& [key, numbers] : Values(values_)) {
            std::vector<t_atom> atoms(numbers.size());
            for (std::size_t i = 0; i < atoms.size(); ++i) SETFLOAT(&atoms[i], numbers[i]);
            outlet_anything(outlet, gensym(key.c_str()), static_cast<int>(atoms.size()), atoms.data());
        }
    }

    /// The file is ASCII, so whatever else an editor has added (a byte order mark, UTF-16's zeros) can go.
    void read() {
        std::ifstream file(file_->path, std::ios::binary);
        std::string text;
        for (char letter = 0; file.get(letter) && text.size() < (1 << 20);) {
            if (letter > 0 && letter < 127) text += letter == '\r' ? '\n' : letter;
        }
        std::istringstream lines(text);
        std::string heading;
        int format = 0;
        if (!(lines >> heading)) return;
        if (heading != kHeading || !(lines >> format) || format != kFormat) {
            hasFailed_ = true;
            return owner_.complain("'" + file_->path + "' is " +
                                   (format > kFormat ? "from a newer version" : "no settings file") +
                                   "; it stays as it is, and changes are not kept");
        }
        for (std::string line; std::getline(lines, line);) {
            std::istringstream words(line);
            std::string key;
            std::vector<t_float> numbers;
            words >> key;
            for (t_float number = 0; words >> number;) numbers.push_back(number);
            if (!numbers.empty()) values_[key] = numbers;
        }
    }

    std::string text() const {
        std::ostringstream lines;
        lines.precision(9);
        lines << kHeading << ' ' << kFormat << '\n';
        for (const auto& [key, numbers] : values_) {
            lines << key;
            for (const t_float number : numbers) lines << ' ' << number;
            lines << '\n';
        }
        return lines.str();
    }

    void save() {
        isDue_ = false;
        if (!isKept()) return;
        jobs_.add(
            [this]() -> Jobs::Work {
                if (!isKept()) return {};
                return [file = file_, text = text(), edition = edition_](Task&) {
                    file->write(text, edition);
                    return Jobs::Finish();
                };
            },
            [this] { hasFailed_ = true; });
    }

    using Values = std::map<std::string, std::vector<t_float>>;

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
