// [directivity_pattern NAME] holds a pattern for filters and views, and makes new ones off Pd's thread.
#include "adapter.hpp"
#include "patch_files.hpp"
#include "store_object.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using namespace directivity;

constexpr StoreType kPatternType{
    "DirectivityPattern",
    "",
    {},
    [](const Setup&) -> std::int64_t { return kSaxophoneWords.size(); },
    [](const Setup&, float* words) { std::copy(kSaxophoneWords.begin(), kSaxophoneWords.end(), words); }};

class PatternJobs : public StoreExtension {
public:
    PatternJobs(const Owner& owner, OwnedStore& store, Jobs& jobs)
        : owner_(owner),
          store_(store),
          jobs_(jobs),
          outlet_(outlet_new(owner.object, &s_anything)),
          clock_(
              clock_new(this, reinterpret_cast<t_method>(+[](PatternJobs* self) { self->followRate(); }))) {}
    ~PatternJobs() override { clock_free(clock_); }
    PatternJobs(const PatternJobs&) = delete;
    PatternJobs& operator=(const PatternJobs&) = delete;

    bool receive(t_symbol* selector, Atoms atoms) override {
        if (selector == &s_symbol && !atoms.empty()) return receive(readName(atoms[0]), {});
        jobs_.add(
            [this, selector, given = std::vector<t_atom>(atoms.begin(), atoms.end())] {
                const Atoms rest(given.data(), static_cast<int>(given.size()));
                const std::string name = lowerCase(selector->s_name);
                const auto file = std::make_shared<PatternFile>();
                return making(name == "read" ? fromFile(rest, file) : builtIn(name, rest), selector, file);
            },
            [this, selector] { say(outlet_, "failed", {selector}); });
        return true;
    }

    bool setSize(const t_symbol*, Atoms, Setup&) const override {
        owner_.complain("takes no flags; send it 'read FILE' or the name of a pattern");
        return true;
    }

private:
    using Recipe = std::function<PatternWords(double sampleRate, Task&)>;

    /// The file is read once, and kept for other sample rates.
    Recipe fromFile(Atoms atoms, const std::shared_ptr<PatternFile>& file) const {
        if (atoms.size() != 1) throw std::runtime_error("use: read FILE");
        return [path = files_.locate(readName(atoms[0])), file](double rate, Task& task) {
            if (file->pattern.directions.empty()) *file = PatternFile::read(path);
            return makePattern(file->pattern, rate, &task.isCancelled);
        };
    }

    /// NAME, the value of a pattern that has one, and the radius.
    Recipe builtIn(const std::string& name, Atoms atoms) const {
        const int values = name == "firstorder" || name == "piston" ? 1 : 0;
        owner_.leaveOut(name, atoms, values + 1);
        const auto number = [&](int i) -> std::optional<float> {
            if (i >= atoms.size()) return std::nullopt;
            return atoms[i].a_type == A_FLOAT ? static_cast<float>(atoms[i].a_w.w_float) : NAN;
        };
        return [name, value = number(0), radius = number(values).value_or(kDefaultRadius)](
                   double rate, Task&) { return makeBuiltIn(name, value, radius, rate); };
    }

    /// Without a selector, the outlet stays quiet.
    Jobs::Work making(const Recipe& recipe, t_symbol* selector, const std::shared_ptr<PatternFile>& file) {
        return [this, recipe, selector, file, rate = double{sys_getsr()}](Task& task) {
            const auto words = std::make_shared<PatternWords>(recipe(rate, task));
            return [this, recipe, selector, file, rate, words] {
                store_.words = words;
                store_.setup.sampleRate = rate;
                recipe_ = recipe;
                if (PatternStore(*words).hasBank()) clock_delay(clock_, kPollMilliseconds);
                if (!selector) return;
                for (const std::string& warning : file->warnings) owner_.complain("warning: " + warning);
                say(outlet_, "loaded", {selector});
            };
        };
    }

    /// The bank's gains suit one sample rate, and Pd does not announce a new one.
    void followRate() {
        if (sys_getsr() == store_.setup.sampleRate) return clock_delay(clock_, kPollMilliseconds);
        jobs_.add([this] { return making(recipe_, nullptr, nullptr); });
    }

    static constexpr double kPollMilliseconds = 250;
    const Owner& owner_;
    OwnedStore& store_;
    Jobs& jobs_;
    PatchFiles files_;
    t_outlet* outlet_;
    t_clock* clock_;
    Recipe recipe_;
};

}  // namespace

void defineDirectivityPattern() {
    defineStore(kPatternType, Holds::Pattern,
                [](const Owner& owner, OwnedStore& store, Jobs& jobs) -> std::unique_ptr<StoreExtension> {
                    return std::make_unique<PatternJobs>(owner, store, jobs);
                });
}

}  // namespace wellenwerk::pd
