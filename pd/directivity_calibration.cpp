// [directivity_calibration]: fills an array with a gain for each microphone, off Pd's thread.
#include "adapter.hpp"
#include "array.hpp"
#include "job_order.hpp"
#include "wellenwerk/directivity/jobs.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

using directivity::Calibrate;

class DirectivityCalibration {
public:
    struct Type {};

    DirectivityCalibration(Box<DirectivityCalibration, Type>& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)),
          target_(readOneName(owner_, "its box", atoms)),
          outlet_(outlet_new(&box.header, &s_anything)),
          jobs_(owner_) {
        jobs_.onProgress = [this](float part) { say(outlet_, "progress", {part}); };
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = lowerCase(selector->s_name);
        if (name == "read") {
            jobs_.add([this, words = namesIn(atoms), target = target_] { return start(words, target); },
                      [this, selector] { say(outlet_, "failed", {selector}); });
        } else if (name == "set") {
            target_ = readOneName(owner_, name, atoms);
        } else if (name == "cancel") {
            owner_.leaveOut(name, atoms, 0);
            jobs_.cancel();
        } else {
            owner_.complain("there is no message '" + name + "'; use read, set or cancel");
        }
    }

    State state() const { return {naming("set", target_)}; }
    void silence() { jobs_.cancel(); }

private:
    /// Numbers and ranges belong to the file before them.
    Jobs::Work start(const Names& words, t_symbol* target) {
        if (words.empty()) throw std::runtime_error("use: read FILE, or read FILE 1-6 FILE 7-12 ...");
        JobOrder order(Calibrate::name);
        std::vector<std::string>& microphones = order.inputs[Calibrate::Microphones].texts;
        for (t_symbol* name : words) {
            const std::string word = name->s_name;
            if (microphones.empty() || word.find_first_not_of("0123456789-") != word.npos) {
                order.inputs[Calibrate::Takes].texts.push_back(files_.locate(name));
                microphones.emplace_back("all");
            } else {
                microphones.back() = microphones.back() == "all" ? word : microphones.back() + "," + word;
            }
        }
        return order.start(jobs_, [this, target](Values& results) {
            return [this, target, gains = results[Calibrate::Gains].numbers] {
                if (target) fillArray(owner_, target, gains);
                say(outlet_, "gains", {gains.begin(), gains.end()});
            };
        });
    }

    Owner owner_;
    t_symbol* target_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace

void defineDirectivityCalibration() {
    static const DirectivityCalibration::Type type;
    Box<DirectivityCalibration, DirectivityCalibration::Type>::define("directivity_calibration", type);
}

}  // namespace wellenwerk::pd
