// [onset_data]: finds the onsets and the tempo of a file or of arrays, off Pd's thread.
#include "adapter.hpp"
#include "array.hpp"
#include "patch_files.hpp"
#include "program.hpp"
#include "reference.hpp"
#include "wellenwerk/turntable/onsets/analysis.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using namespace turntable::onsets;

/// A copy of arrays, for a job's thread.
struct Copy {
    double sampleRate;
    int channels;
    std::vector<float> samples;

    Copy(const std::vector<t_symbol*>& names, double rate)
        : sampleRate(rate), channels(static_cast<int>(names.size())) {
        Reference arrays;
        arrays.setNames(names);
        const Storage sound = arrays.view(rate);
        if (sound.empty()) throw std::runtime_error("there is no " + arrays.subject());
        samples.reserve(sound.frames * channels);
        for (std::int64_t frame = 0; frame < sound.frames; ++frame) {
            for (int channel = 0; channel < channels; ++channel) samples.push_back(sound.at(channel, frame));
        }
    }

    Findings analyse(const Settings& settings, Task& task) {
        for (float& sample : samples) sample = std::isfinite(sample) ? sample : 0;
        const auto play = [&](const Recording::Listener& listener) {
            const std::size_t piece = std::size_t{4096} * channels;
            for (std::size_t at = 0; at < samples.size(); at += piece) {
                if (task.isCancelled) throw std::runtime_error("cancelled");
                listener(&samples[at], static_cast<int>(std::min(piece, samples.size() - at) / channels));
            }
        };
        return findOnsets({sampleRate, channels, play}, settings, true,
                          [&](double part) { task.progress = static_cast<float>(part); });
    }
};

/// A copy as a sound file for the program: Sun's format, which may have this machine's byte order.
struct TemporarySound {
    std::string path = (std::filesystem::temp_directory_path() /
                        ("wellenwerk-" + std::to_string(std::random_device()()) + ".au"))
                           .string();

    explicit TemporarySound(const Copy& copy) {
        const std::vector<std::uint32_t> header{0x2e736e64,
                                                24,
                                                UINT32_MAX,
                                                6,
                                                static_cast<std::uint32_t>(std::lround(copy.sampleRate)),
                                                static_cast<std::uint32_t>(copy.channels)};
        replaceFile(path, {bytesOf(header), bytesOf(copy.samples)});
    }
    ~TemporarySound() {
        std::error_code ignored;
        std::filesystem::remove(path, ignored);
    }
    TemporarySound(const TemporarySound&) = delete;
    TemporarySound& operator=(const TemporarySound&) = delete;
};

Findings askProgram(const std::string& path, const Settings& settings, std::vector<std::string> words,
                    Task& task) {
    words.insert(
        words.begin(),
        {"onsets", "--report", "--method", kMethodNames[static_cast<int>(settings.method)], "--threshold",
         std::to_string(settings.threshold), "--mingap", std::to_string(settings.minGap)});
    words.insert(words.end(), {"--", path});
    return Findings::fromReport(runProgram(words, task));
}

class OnsetData {
public:
    OnsetData(Box<OnsetData, Settings>& box, Owner owner, const Settings& defaults, Atoms atoms)
        : owner_(std::move(owner)),
          settings_(defaults),
          outlet_(outlet_new(&box.header, &s_anything)),
          jobs_(owner_) {
        const Arguments arguments(owner_, atoms);
        if (!arguments.names.empty()) target_ = arguments.names[0];
        if (arguments.names.size() > 1)
            owner_.complain(std::string("has no use for the argument '") + arguments.names[1]->s_name + "'");
        setFlags(arguments);
        jobs_.onProgress = [this](float part) { say(outlet_, "progress", {part}); };
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = lowerCase(selector->s_name);
        if (name == "cancel" || name == "print") owner_.leaveOut(name, atoms, 0);
        if (name == "read" || name == "fill" || name == "slices") {
            const Arguments arguments(owner_, atoms);
            setFlags(arguments);
            const Request request{name, arguments.names, settings_, arrayRate_, target_};
            jobs_.add([this, request] { return start(request); },
                      [this, selector] { say(outlet_, "failed", {selector}); });
        } else if (name == "set") {
            target_ = readOneName(owner_, name, atoms);
        } else if (name == "cancel") {
            jobs_.cancel();
        } else if (name == "print") {
            post("%s: method %s, threshold %g, mingap %g s, arrayrate %g Hz", owner_.name.c_str(),
                 kMethodNames[static_cast<int>(settings_.method)], settings_.threshold, settings_.minGap,
                 arrayRate_ > 0 ? arrayRate_ : sys_getsr());
        } else {
            set(name, atoms);
        }
    }

private:
    struct Request {
        std::string verb;
        std::vector<t_symbol*> names;
        Settings settings;
        double arrayRate = 0;
        t_symbol* target = nullptr;

        std::shared_ptr<Copy> copy() const {
            return std::make_shared<Copy>(names, arrayRate > 0 ? arrayRate : sys_getsr());
        }
    };

    void setFlags(const Arguments& arguments) {
        for (const Arguments::Flag& flag : arguments.flags) set(lowerCase(flag.name->s_name), flag.value);
    }

    void set(const std::string& name, Atoms atoms) {
        const double number = !atoms.empty() && atoms[0].a_type == A_FLOAT ? atoms[0].a_w.w_float : NAN;
        const auto accept = [&](double& value, double least, double most) {
            if (std::isnan(number)) return owner_.complain(name + " needs a number");
            value = std::clamp(number, least, most);
            owner_.leaveOut(name, atoms, 1);
        };
        if (name == "threshold")
            return accept(settings_.threshold, Settings::kLeastThreshold, Settings::kMostThreshold);
        if (name == "mingap") return accept(settings_.minGap, Settings::kLeastGap, Settings::kMostGap);
        if (name == "arrayrate") return accept(arrayRate_, 0, 1e7);
        if (name != "method") return owner_.complain("there is no message or flag '" + name + "'");
        std::string choices;
        for (int i = 0; i < static_cast<int>(kMethodNames.size()); ++i) {
            if (number == i || (!atoms.empty() && lowerCase(readName(atoms[0])->s_name) == kMethodNames[i])) {
                settings_.method = static_cast<Method>(i);
                return owner_.leaveOut(name, atoms, 1);
            }
            choices += (i == 0 ? "" : ", ") + std::string(kMethodNames[i]);
        }
        owner_.complain("method needs one of " + choices);
    }

    Jobs::Work start(const Request& request) {
        if (request.names.empty() || (request.verb != "fill" && request.names.size() > 1)) {
            throw std::runtime_error("use: read FILE, fill ARRAY ... or slices FOLDER");
        }
        if (request.verb == "slices") return exportSlices(files_.resolve(request.names[0]));
        const auto copy = request.verb == "fill" ? request.copy() : nullptr;
        const std::string path = copy ? "" : files_.locate(request.names[0]);
        return [this, request, copy, path](Task& task) {
            const Findings findings =
                copy ? copy->analyse(request.settings, task) : askProgram(path, request.settings, {}, task);
            return [this, request, findings] { publish(request, findings); };
        };
    }

    Jobs::Work exportSlices(const std::string& folder) {
        if (last_.names.empty())
            throw std::runtime_error("slices needs a sound: send 'read' or 'fill' first");
        const auto copy = last_.verb == "fill" ? last_.copy() : nullptr;
        const std::string source = copy ? last_.names[0]->s_name : files_.locate(last_.names[0]);
        return [this, copy, source, folder, settings = last_.settings](Task& task) {
            const Findings findings = copy ? askProgram(TemporarySound(*copy).path, settings,
                                                        {"--slices", folder, "--name=" + source}, task)
                                           : askProgram(source, settings, {"--slices", folder}, task);
            return [this, count = findings.times.size()] {
                say(outlet_, "slices", {static_cast<double>(count)});
            };
        };
    }

    void publish(const Request& request, const Findings& findings) {
        last_ = request;
        // No array is empty, so a negative time stands for none.
        if (request.target)
            fillArray(owner_, request.target, findings.times.empty() ? std::vector{-1.0} : findings.times);
        say(outlet_, "tempo", {findings.tempo, findings.firstBeat});
        say(outlet_, "onsets", {static_cast<double>(findings.times.size())});
    }

    Owner owner_;
    Settings settings_;
    double arrayRate_ = 0;  // 0 for Pd's own
    t_symbol* target_ = nullptr;
    Request last_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace

void defineOnsetData() {
    static const Settings defaults;
    Box<OnsetData, Settings>::define("onset_data", defaults);
}

}  // namespace wellenwerk::pd
