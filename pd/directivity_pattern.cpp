// [directivity_pattern NAME] holds a pattern for filters and views, and makes new ones off Pd's thread.
#include "adapter.hpp"
#include "job_order.hpp"
#include "store_object.hpp"
#include "wellenwerk/directivity/jobs.hpp"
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
        : owner_(owner), store_(store), jobs_(jobs), outlet_(outlet_new(owner.object, &s_anything)) {}

    bool receive(t_symbol* selector, Atoms atoms) override {
        if ((selector == &s_symbol || selector == gensym("pattern")) && !atoms.empty())
            return receive(readName(atoms[0]), {atoms.begin() + 1, atoms.size() - 1});
        std::vector<Word> words{selector};
        words.insert(words.end(), atoms.begin(), atoms.end());
        asked_.push_back(std::move(words));
        jobs_.add(
            [this, selector, given = std::vector<t_atom>(atoms.begin(), atoms.end())] {
                const Atoms rest(given.data(), static_cast<int>(given.size()));
                const std::string name = lowerCase(selector->s_name);
                return making(name == "read" ? fromFile(rest) : builtIn(name, rest), selector);
            },
            [this, selector] {
                asked_.erase(asked_.begin() + 1);
                say(outlet_, "failed", {selector});
            });
        return true;
    }

    State state() const override { return {{"pattern", asked_.back()}}; }

    bool setSize(const t_symbol*, Atoms, Setup&) const override {
        owner_.complain("takes no flags; send it 'read FILE' or the name of a pattern");
        return true;
    }

private:
    JobOrder fromFile(Atoms atoms) const {
        if (atoms.size() != 1) throw std::runtime_error("use: read FILE");
        JobOrder order(ReadPattern::name);
        order.inputs[ReadPattern::Path] = files_.locate(readName(atoms[0]));
        return order;
    }

    /// NAME, the value of a pattern that has one, and the radius.
    JobOrder builtIn(const std::string& name, Atoms atoms) const {
        const int values = name == "firstorder" || name == "piston" ? 1 : 0;
        owner_.leaveOut(name, atoms, values + 1);
        JobOrder order(BuildPattern::name);
        order.inputs[BuildPattern::Source] = name;
        for (int i = 0; i < std::min(atoms.size(), values + 1); ++i)
            order.read(i < values ? BuildPattern::Amount : BuildPattern::Radius, {&atoms[i], 1}, owner_,
                       files_);
        return order;
    }

    /// Without a selector, the outlet stays quiet.
    Jobs::Work making(const JobOrder& order, t_symbol* selector) {
        return order.start(jobs_, [this, order, selector](Values& results) {
            return [this, order, selector, &results] {
                adopt(store_, results[ReadPattern::Pattern], {});
                order_ = order;
                made_ = discardedInTheEnd(results[ReadPattern::Pattern].words);
                if (PatternStore(*made_).hasBank()) clock_.delay(kPollMilliseconds);
                if (!selector) return;
                asked_.pop_front();
                say(outlet_, "loaded", {selector});
            };
        });
    }

    /// The bank's gains suit one sample rate, and Pd does not announce a new one.
    void followRate() {
        if (sys_getsr() == store_.setup.sampleRate) return clock_.delay(kPollMilliseconds);
        jobs_.add([this] {
            return made_->data() == store_.words.data() ? making(*order_, nullptr) : Jobs::Work();
        });
    }

    static constexpr double kPollMilliseconds = 250;
    const Owner& owner_;
    OwnedStore& store_;
    Jobs& jobs_;
    PatchFiles files_;
    t_outlet* outlet_;
    Clock clock_ = Clock::of<&PatternJobs::followRate>(this);
    std::deque<std::vector<Word>> asked_{{Word("saxophone")}};  // the pattern in use, and those that wait
    std::optional<JobOrder> order_;
    std::shared_ptr<PatternWords> made_;  // a [wellenwerk_job] may have put another pattern here since
};

}  // namespace

void defineDirectivityPattern() {
    defineStore(kPatternType, Holds::Pattern,
                [](const Owner& owner, OwnedStore& store, Jobs& jobs) -> std::unique_ptr<StoreExtension> {
                    return std::make_unique<PatternJobs>(owner, store, jobs);
                });
}

}  // namespace wellenwerk::pd
