// What [waveset_data] does besides owning its store: it fills, saves and plots it, off Pd's thread.
#include "adapter.hpp"
#include "array.hpp"
#include "job_order.hpp"
#include "store_object.hpp"
#include "wellenwerk/support/jobs.hpp"
#include "wellenwerk/wavesets/jobs.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using namespace wavesets;

int sizeOfArray(t_symbol* name) {
    const int size = Array(name).size;
    if (size == 0) throw std::runtime_error(Array::absence(name));
    return size;
}

/// A message's names, and its flags as numbers.
struct Request {
    std::vector<t_symbol*> names;
    std::map<std::string, float> flags;

    Request(const Owner& owner, Atoms atoms) {
        const Arguments arguments(owner, atoms);
        names = arguments.names;
        for (const Arguments::Flag& flag : arguments.flags) {
            const bool isNumber = !flag.value.empty() && flag.value[0].a_type == A_FLOAT;
            flags[lowerCase(flag.name->s_name)] =
                isNumber ? static_cast<float>(flag.value[0].a_w.w_float) : NAN;
        }
    }

    std::optional<float> take(const std::string& name) {
        const auto entry = flags.extract(name);
        if (!entry) return std::nullopt;
        if (std::isnan(entry.mapped())) throw std::runtime_error("-" + name + " needs a number");
        return entry.mapped();
    }
    /// After its flags have been taken.
    void check(std::size_t leastNames, std::size_t mostNames, const char* usage) const {
        if (!flags.empty())
            throw std::runtime_error("there is no flag -" + flags.begin()->first + "; " + usage);
        if (names.size() < leastNames || names.size() > mostNames) throw std::runtime_error(usage);
    }
};

class WavesetJobs : public StoreExtension {
public:
    WavesetJobs(const Owner& owner, OwnedStore& store, Jobs& jobs)
        : owner_(owner), store_(store), jobs_(jobs), outlet_(outlet_new(owner.object, &s_anything)) {}

    bool receive(t_symbol* selector, Atoms atoms) override {
        const std::string name = selector->s_name;
        if (name == "clear") {
            owner_.leaveOut(name, atoms, 0);
            jobs_.then([this] { clear(); });
            return true;
        }
        const auto start = name == "read"    ? &WavesetJobs::read
                           : name == "fill"  ? &WavesetJobs::fillFromArrays
                           : name == "write" ? &WavesetJobs::write
                           : name == "plot"  ? &WavesetJobs::plot
                                             : nullptr;
        if (!start) return false;
        jobs_.add(
            [this, start, request = Request(owner_, atoms)]() mutable { return (this->*start)(request); },
            [this, selector] { say(outlet_, "failed", {selector}); },
            name == "write" ? holdQuitting() : nullptr);
        return true;
    }

    bool setSize(const t_symbol* name, Atoms value, Setup& setup) const override {
        if (lowerCase(name->s_name) != "seconds") return false;
        if (!value.empty() && atom_getfloat(&value[0]) > 0) {
            WavesetData::setSeconds(setup, atom_getfloat(&value[0]));
            owner_.leaveOut("seconds", value, 1);
        } else {
            owner_.complain("seconds needs a number above 0");
        }
        return true;
    }

private:
    void clear() {
        if (!store_.words.empty()) WavesetData::format(store_.setup, store_.words.data());
    }

    Jobs::Work read(Request& request) {
        JobOrder order = filling(request);
        request.check(1, 1, "use: read FILE, with flags of waveset_analysis~");
        order.inputs[FillWavesets::Saved] = files_.locate(request.names[0]);
        order.prepare = [](Task& task) {
            Values decoding{task[FillWavesets::Saved], {}, {}, static_cast<double>(kMostStoreWords)};
            task.inputs[FillWavesets::Sound] = runBefore(task, ReadSound::name, decoding)[ReadSound::Sound];
        };
        return order.start(jobs_, adopting("read"));
    }

    Jobs::Work fillFromArrays(Request& request) {
        JobOrder order = filling(request);
        order.arrayRate = request.take("arrayrate").value_or(sys_getsr());
        request.check(1, kMaxChannels, "use: fill ARRAY ..., with -arrayrate and flags of waveset_analysis~");
        if (!(order.arrayRate >= 1 && order.arrayRate <= 1e7))
            throw std::runtime_error("-arrayrate needs a sample rate in Hz");
        order.arrays[FillWavesets::Sound] = request.names;
        return order.start(jobs_, adopting("fill"));
    }

    JobOrder filling(Request& request) const {
        JobOrder order(FillWavesets::name);
        for (int id = 0; id < static_cast<int>(WavesetData::params.size()); ++id)
            order.inputs[FillWavesets::AudioBufSize + id] = store_.setup[id];
        for (int id = 0; id < kSettingCount; ++id) {
            if (const auto number = request.take(pdName(kSettingParams[id])))
                order.clamp(FillWavesets::MinWSLen + id, *number);
        }
        return order;
    }

    JobOrder::Digest adopting(const char* name) {
        return [this, name](Values& results) {
            return [this, name, &results] {
                adopt(store_, results[FillWavesets::Store], results[FillWavesets::Sizes]);
                say(outlet_, name, {results[FillWavesets::Count].number()});
            };
        };
    }

    Jobs::Work write(Request& request) {
        request.check(1, 1, "use: write FILE");
        JobOrder order(SaveWavesets::name);
        order.lend(SaveWavesets::WsData, store_.words, store_.setup.sampleRate);
        order.inputs[SaveWavesets::Path] = files_.resolve(request.names[0]);
        return order.start(jobs_, [this](Values& results) {
            return [this, &results] { say(outlet_, "write", {results[SaveWavesets::Count].number()}); };
        });
    }

    Jobs::Work plot(Request& request) {
        using Job = PlotWavesets;
        JobOrder order(Job::name);
        order.clamp(Job::First, request.take("first").value_or(-1));
        order.clamp(Job::Count, request.take("count").value_or(0));
        request.check(2, kMaxChannels + 1, "use: plot BOUNDARIES WAVE ..., with -first and -count");
        order.lend(Job::WsData, store_.words, store_.setup.sampleRate);
        std::vector<double>& sizes = order.inputs[Job::Points].numbers;
        for (t_symbol* name : request.names) sizes.push_back(sizeOfArray(name));
        return order.start(jobs_, [this, names = request.names, sizes](Values& results) {
            const auto contents = std::make_shared<ArrayContents>();
            for (std::size_t row = 0; row < names.size(); ++row)
                contents->add(
                    names[row],
                    (row ? results[Job::Waves].rows[row - 1][0] : results[Job::Boundaries]).numbers);
            return [this, names, sizes, contents, &results] {
                for (std::size_t row = 0; row < names.size(); ++row) {
                    if (sizeOfArray(names[row]) != sizes[row])
                        throw std::runtime_error(Array::change(names[row]));
                }
                contents->install();
                say(outlet_, "plot",
                    {results[Job::NumWavesets].number(), results[Job::FirstIndex].number(),
                     results[Job::Duration].number()});
            };
        });
    }

    const Owner& owner_;
    OwnedStore& store_;
    Jobs& jobs_;
    PatchFiles files_;
    t_outlet* outlet_;
};

}  // namespace

void defineWavesetData() {
    defineStore(wavesetData, Holds::Wavesets,
                [](const Owner& owner, OwnedStore& store, Jobs& jobs) -> std::unique_ptr<StoreExtension> {
                    return std::make_unique<WavesetJobs>(owner, store, jobs);
                });
}

}  // namespace wellenwerk::pd
