// [onset_data]: finds the onsets and the tempo of a file or of arrays, off Pd's thread.
#include "adapter.hpp"
#include "array.hpp"
#include "job_order.hpp"
#include "wellenwerk/turntable/jobs.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using turntable::FindOnsets;
using turntable::WriteSlices;

class OnsetData {
public:
    OnsetData(Box<OnsetData, JobType>& box, Owner owner, const JobType& job, Atoms atoms)
        : owner_(std::move(owner)),
          settings_(job.name),
          outlet_(outlet_new(&box.header, &s_anything)),
          jobs_(owner_) {
        const Arguments arguments(owner_, atoms, 1);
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
            const Request request{name, arguments.names, settings_, target_};
            jobs_.add([this, request] { return start(request); },
                      [this, selector] { say(outlet_, "failed", {selector}); },
                      name == "slices" ? holdQuitting() : nullptr);
        } else if (name == "set") {
            target_ = readOneName(owner_, name, atoms);
        } else if (name == "cancel") {
            jobs_.cancel();
        } else if (name == "print") {
            const auto value = [this](int id) {
                return settings_.inputs[id].number(FindOnsets::params[id].param.initial);
            };
            post("%s: method %s, threshold %g, mingap %g s, arrayrate %g Hz", owner_.name.c_str(),
                 turntable::onsets::kMethodNames[static_cast<int>(value(FindOnsets::Method))],
                 value(FindOnsets::Threshold), value(FindOnsets::MinGap),
                 settings_.arrayRate > 0 ? settings_.arrayRate : sys_getsr());
        } else {
            set(name, atoms);
        }
    }

    State state() const {
        State state{naming("set", target_), {"arrayrate", {settings_.arrayRate}}};
        for (int id = FindOnsets::Method; id <= FindOnsets::MinGap; ++id)
            state.push_back(settings_.setting(id));
        return state;
    }

    void silence() {
        jobs_.cancel();
        last_.reset();
    }

private:
    struct Request {
        std::string verb;
        Names names;
        JobOrder order;
        t_symbol* target;
    };

    void setFlags(const Arguments& arguments) {
        for (const Arguments::Flag& flag : arguments.flags) set(lowerCase(flag.name->s_name), flag.value);
    }

    void set(const std::string& name, Atoms atoms) {
        static constexpr Param kRate = param::fixed("arrayrate", 0, 0, 1e7f, "Hz", "");
        const int id = findPdField(FindOnsets::params, name);
        if (name != kRate.name && (id < FindOnsets::Method || id > FindOnsets::MinGap))
            return owner_.complain("there is no message or flag '" + name + "'");
        const Param& param = id < 0 ? kRate : FindOnsets::params[id].param;
        const auto number = readValue(owner_, param, atoms);
        if (!number) return;
        if (id == FindOnsets::Method && param.accept(static_cast<float>(*number)) != *number)
            return owner_.complain("method needs one of " + listChoices(param));
        if (id >= 0) return settings_.clamp(id, *number);
        settings_.arrayRate = param.accept(static_cast<float>(*number));
    }

    Jobs::Work start(Request request) {
        if (request.names.empty() || (request.verb != "fill" && request.names.size() > 1))
            throw std::runtime_error("use: read FILE, fill ARRAY ... or slices FOLDER");
        if (request.verb == "slices") return exportSlices(files_.resolve(request.names[0]));
        if (request.verb == "fill") request.order.arrays[FindOnsets::Sound] = request.names;
        if (request.verb == "read") request.order.inputs[FindOnsets::Sound] = files_.locate(request.names[0]);
        return request.order.start(jobs_, [this, request](Values& results) {
            return [this, request, &results] { publish(request, results); };
        });
    }

    /// The sound is analysed anew, since it may have changed.
    Jobs::Work exportSlices(const std::string& folder) {
        if (!last_) throw std::runtime_error("slices needs a sound: send 'read' or 'fill' first");
        JobOrder order(WriteSlices::name);
        order.inputs[WriteSlices::Sound] = last_->inputs[FindOnsets::Sound];
        order.inputs[WriteSlices::Folder] = folder;
        order.arrayRate = last_->arrayRate;
        for (const auto& [id, names] : last_->arrays) {
            order.arrays[WriteSlices::Sound] = names;
            order.inputs[WriteSlices::Name] = std::string(names[0]->s_name);
        }
        order.prepare = [analysis = last_->inputs](Task& task) {
            Values inputs = analysis;
            inputs[FindOnsets::Sound] = task[WriteSlices::Sound];
            task.inputs[WriteSlices::Times] = runBefore(task, FindOnsets::name, inputs)[FindOnsets::Times];
        };
        return order.start(jobs_, [this](Values& results) {
            return [this, count = results[WriteSlices::Files].texts.size()] {
                say(outlet_, "slices", {static_cast<double>(count)});
            };
        });
    }

    void publish(const Request& request, const Values& results) {
        last_ = request.order;
        const std::vector<double>& times = results[FindOnsets::Times].numbers;
        // No array is empty, so a negative time stands for none.
        if (request.target) fillArray(owner_, request.target, times.empty() ? std::vector{-1.0} : times);
        const std::weak_ptr<void> life = jobs_.life();
        say(outlet_, "tempo", {results[FindOnsets::Tempo].number(), results[FindOnsets::FirstBeat].number()});
        if (!life.expired()) say(outlet_, "onsets", {static_cast<double>(times.size())});
    }

    Owner owner_;
    JobOrder settings_;
    std::optional<JobOrder> last_;
    t_symbol* target_ = nullptr;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace

void defineOnsetData() { Box<OnsetData, JobType>::define("onset_data", findJob(FindOnsets::name)); }

}  // namespace wellenwerk::pd
