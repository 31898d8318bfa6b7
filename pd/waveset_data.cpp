// What [waveset_data] does besides owning its store: it fills, saves and plots it, off Pd's thread.
#include "adapter.hpp"
#include "array.hpp"
#include "patch_files.hpp"
#include "program.hpp"
#include "reference.hpp"
#include "store_object.hpp"
#include "system/keeping.hpp"
#include "wellenwerk/wavesets/picture.hpp"
#include "wellenwerk/wavesets/saved_form.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using namespace wavesets;

Take decode(const std::string& path, Task& task) {
    const std::string output =
        runProgram({"decode", "--max-frames", std::to_string(kMostStoreWords), "--", path}, task);
    const DecodedSound sound(output);
    if (sound.channels == 0) throw std::runtime_error("cannot read '" + path + "'");
    Take take{sound.channels, sound.sampleRate, sound.interleaved(), {}, {}};
    recall(take, path);
    return take;
}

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
    Overrides takeSettings() {
        Overrides overrides;
        for (int id = 0; id < kSettingCount; ++id) overrides.values[id] = take(pdName(kSettingParams[id]));
        return overrides;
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
            [this, selector] { say(outlet_, "failed", {selector}); });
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
        if (!store_.words->empty()) WavesetData::format(store_.setup, store_.words->data());
    }

    Jobs::Work read(Request& request) {
        const Overrides overrides = request.takeSettings();
        request.check(1, 1, "use: read FILE, with flags of waveset_analysis~");
        return filling("read", overrides,
                       [path = files_.locate(request.names[0])](Task& task) { return decode(path, task); });
    }

    Jobs::Work fillFromArrays(Request& request) {
        const Overrides overrides = request.takeSettings();
        const float rate = request.take("arrayrate").value_or(sys_getsr());
        request.check(1, kMaxChannels, "use: fill ARRAY ..., with -arrayrate and flags of waveset_analysis~");
        if (!(rate >= 1 && rate <= 1e7f)) throw std::runtime_error("-arrayrate needs a sample rate in Hz");
        for (t_symbol* name : request.names) sizeOfArray(name);
        Reference arrays;
        arrays.setNames(request.names);
        auto copy = std::make_shared<Take>(Take::of(arrays.view(rate)));
        return filling("fill", overrides, [copy](Task&) { return std::move(*copy); });
    }

    Jobs::Work filling(const char* name, const Overrides& overrides, std::function<Take(Task&)> source) {
        return [this, name, overrides, source = std::move(source), least = store_.setup](Task& task) {
            Take take = source(task);
            overrides.applyTo(take);
            matchChannels(take, least);
            const Setup setup = grownFor(take, least);
            const OwnedStore made{setup, std::make_shared<std::vector<float>>(WavesetData::size(setup))};
            const int count = fill(take, setup, made.words->data());
            return [this, name, made, count] {
                store_ = made;
                say(outlet_, name, {static_cast<double>(count)});
            };
        };
    }

    Jobs::Work write(Request& request) {
        request.check(1, 1, "use: write FILE");
        return [this, words = store_.words, path = files_.resolve(request.names[0]),
                hold = holdQuitting()](Task&) {
            const Take take = snapshot(words->data(), static_cast<std::int64_t>(words->size()));
            save(take, path);
            return [this, count = take.cuts.size()] { say(outlet_, "write", {static_cast<double>(count)}); };
        };
    }

    Jobs::Work plot(Request& request) {
        const Excerpt excerpt{request.take("first").value_or(-1), request.take("count").value_or(0)};
        request.check(2, kMaxChannels + 1, "use: plot BOUNDARIES WAVE ..., with -first and -count");
        std::vector<int> sizes(request.names.size());
        std::transform(request.names.begin(), request.names.end(), sizes.begin(), sizeOfArray);
        return [this, words = store_.words, excerpt, names = request.names, sizes](Task&) {
            const Take take = snapshot(words->data(), static_cast<std::int64_t>(words->size()), excerpt);
            std::vector<std::vector<float>> lines{drawBoundaries(take, sizes[0])};
            for (int row = 1; row < static_cast<int>(sizes.size()); ++row) {
                lines.push_back(drawWave(take, (row - 1) % take.channels, sizes[row]));
            }
            const std::vector<double> facts{static_cast<double>(take.cuts.size()),
                                            static_cast<double>(take.firstIndex),
                                            plottedFrames(take) / take.sampleRate};
            return [this, names, lines, facts] {
                for (t_symbol* name : names) {
                    if (Array(name)) continue;
                    owner_.complain(Array::absence(name));
                    return say(outlet_, "failed", {"plot"});
                }
                for (std::size_t row = 0; row < names.size(); ++row) Array(names[row]).show(lines[row]);
                say(outlet_, "plot", {facts.begin(), facts.end()});
            };
        };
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
