// [directivity_calibration]: fills an array with a gain for each microphone, off Pd's thread.
#include "adapter.hpp"
#include "array.hpp"
#include "patch_files.hpp"
#include "program.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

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
            jobs_.add([this, takes = takesIn(atoms), target = target_] { return start(takes, target); },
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

private:
    struct Take {
        t_symbol* file;
        std::string microphones;
    };

    /// Numbers and ranges belong to the file before them.
    static std::vector<Take> takesIn(Atoms atoms) {
        std::vector<Take> takes;
        for (const t_atom& atom : atoms) {
            const std::string word = readName(atom)->s_name;
            const bool isNumbers =
                atom.a_type == A_FLOAT || word.find_first_not_of("0123456789-") == word.npos;
            if (takes.empty() || !isNumbers) {
                takes.push_back({readName(atom), ""});
            } else {
                takes.back().microphones += (takes.back().microphones.empty() ? "" : ",") + word;
            }
        }
        return takes;
    }

    Jobs::Work start(const std::vector<Take>& takes, t_symbol* target) {
        if (takes.empty()) throw std::runtime_error("use: read FILE, or read FILE 1-6 FILE 7-12 ...");
        std::vector<std::string> words{"directivity", "calibrate"};
        for (const Take& take : takes)
            words.push_back("--microphones=" + (take.microphones.empty() ? "all" : take.microphones));
        words.emplace_back("--");
        for (const Take& take : takes) words.push_back(files_.locate(take.file));
        return [this, words, target](Task& task) {
            return [this, target, gains = readGains(runProgram(words, task))] {
                if (target) fillArray(owner_, target, gains);
                say(outlet_, "gains", {gains.begin(), gains.end()});
            };
        };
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
