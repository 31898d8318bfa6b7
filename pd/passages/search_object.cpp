// [passage_search]: finds marked passages in other recordings, off Pd's thread, and loads them into arrays.
//
//   find SOURCE MARKS TARGET ...   ->  progress P ..., problem TEXT ..., then for each passage
//                                      mark|match INDEX LABEL FILE START END SCORE CLIP MARKINDEX NAME
//                                      SEMITONES, and done COUNT; or failed find
//   source FILE, marks FILE, mark START END LABEL, targets PATH ..., output FOLDER: kept for a bare `find`
//   get INDEX, dump                ->  those lines again
//   load INDEX ARRAY ...           ->  loaded INDEX RATE SECONDS; or failed load
//   place FROM TO SECONDS          ->  place TO SECONDS: the same place in the music, in another passage
#include <filesystem>

#include "../adapter.hpp"
#include "../array_sound.hpp"
#include "../patch_files.hpp"
#include "../words.hpp"
#include "report.hpp"

namespace wellenwerk::pd {
namespace {

std::string textOf(double number) {
    std::ostringstream text;
    text.precision(12);
    text << number;
    return text.str();
}

Atoms after(Atoms atoms, int count) {
    count = std::min(count, atoms.size());
    return {atoms.begin() + count, atoms.size() - count};
}

class PassageSearch {
public:
    struct Type {};

    PassageSearch(Box<PassageSearch, Type>& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)),
          outlet_(outlet_new(&box.header, &s_anything)),
          searches_(owner_),
          loads_(owner_) {
        searches_.onProgress = [this](float part) { say(outlet_, "progress", {part}); };
        for (int first = 0, next = 1; first < atoms.size(); first = next++) {
            while (next < atoms.size() && !isFlag(atoms[next])) ++next;
            const std::string name = lowerCase(readName(atoms[first])->s_name);
            attempt([&] {
                if (!isFlag(atoms[first]) || !set(name.substr(1), {&atoms[first] + 1, next - first - 1}))
                    throw std::runtime_error("there is no flag '" + name + "'");
            });
        }
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = lowerCase(selector->s_name);
        attempt([&] {
            if (name == "find" || name == "bang") return find(atoms);
            if (name == "cancel" || name == "dump" || name == "print") owner_.leaveOut(name, atoms, 0);
            if (name == "get") owner_.leaveOut(name, atoms, 1);
            if (name == "cancel") return searches_.cancel(), loads_.cancel();
            if (name == "get") return tellPassage(indexIn(atoms, 0));
            if (name == "dump") return tellAll({});
            if (name == "load") return load(atoms);
            if (name == "place") return place(atoms);
            if (name == "print") return print();
            if (!set(name, atoms))
                throw std::runtime_error("there is no message '" + name + "'; see the help patch");
        });
    }

private:
    static bool isFlag(const t_atom& atom) {
        return atom.a_type == A_SYMBOL && atom.a_w.w_symbol->s_name[0] == '-';
    }

    template <class Action>
    void attempt(const Action& action) {
        try {
            action();
        } catch (const std::runtime_error& error) {
            owner_.complain(error.what());
        }
    }

    /// Each setting is kept as words for the program. Without a value it returns to its default.
    bool set(const std::string& name, Atoms atoms) {
        std::vector<std::string> words;
        const bool isGiven = !atoms.empty() && *readName(atoms[0])->s_name != 0;
        const auto number = [&](int index) {
            if (index < atoms.size() && atoms[index].a_type == A_FLOAT) return atoms[index].a_w.w_float;
            throw std::runtime_error(name == "mark" ? "use: mark START END LABEL" : name + " needs a number");
        };
        if (name == "source" || name == "marks") {
            if (isGiven) words = {"--" + name + "=" + files_.locate(readName(atoms[0]))};
        } else if (name == "mark") {
            std::string mark = "--mark=" + textOf(number(0)) + ":" + textOf(number(1)) + ":";
            for (const t_atom& atom : after(atoms, 2)) mark.append(readName(atom)->s_name).append(" ");
            settings_["marks"] = {mark};
            return true;
        } else if (name == "targets") {
            for (const t_atom& atom : isGiven ? atoms : Atoms())
                words.push_back(files_.resolve(readName(atom)));
        } else if (name == "output") {
            const std::string folder = isGiven ? files_.resolve(readName(atoms[0])) : "";
            if (isGiven) words = {"--clips=" + folder, "--labels=" + folder};
        } else if (name == "threshold" || name == "preroll" || name == "postroll") {
            if (isGiven) words = {"--" + name + "=" + textOf(number(0))};
        } else if (name == "maxtempo" || name == "maxwarp") {
            if (isGiven) words = {"--max-" + name.substr(3) + "=" + textOf(number(0))};
        } else if (name == "framerate") {
            if (isGiven) words = {"--frame-rate=" + textOf(number(0))};
        } else if (name == "repeats" || name == "transpose") {
            if (!isGiven || number(0) != 0) words = {"--" + name};
        } else {
            return false;
        }
        if (name != "targets") owner_.leaveOut(name, atoms, 1);
        settings_[name] = words;
        return true;
    }

    void print() const {
        for (const auto& [name, words] : settings_) {
            for (const std::string& word : words) post("passage_search: %s", word.c_str());
        }
        post("passage_search: %d passages", static_cast<int>(passages_->size()));
    }

    void find(Atoms atoms) {
        if (!atoms.empty()) set("source", {atoms.begin(), 1});
        if (atoms.size() > 1) set("marks", {atoms.begin() + 1, 1});
        if (atoms.size() > 2) set("targets", after(atoms, 2));
        searches_.cancel();
        searches_.add([this] { return startSearch(); }, [this] { say(outlet_, "failed", {"find"}); });
    }

    Jobs::Work startSearch() {
        if (settings_["source"].empty() || settings_["marks"].empty() ||
            (settings_["targets"].empty() && settings_["repeats"].empty())) {
            throw std::runtime_error("use: find SOURCE MARKS TARGET ...");
        }
        std::vector<std::string> words{"passages", "find", "--report"};
        for (const auto& [name, some] : settings_) {
            if (name != "targets") words.insert(words.end(), some.begin(), some.end());
        }
        words.emplace_back("--");
        words.insert(words.end(), settings_["targets"].begin(), settings_["targets"].end());
        return [this, words](Task& task) {
            return [this, report = PassageReport::parse(runProgram(words, task))] {
                passages_ = std::make_shared<std::vector<FoundPassage>>(report.passages);
                tellAll(report.problems);
            };
        };
    }

    std::size_t indexIn(Atoms atoms, int position) const {
        if (passages_->empty()) throw std::runtime_error("there are no passages yet; use find");
        const double index =
            position < atoms.size() && atoms[position].a_type == A_FLOAT ? atoms[position].a_w.w_float : -1;
        if (index >= 0 && index < static_cast<double>(passages_->size()))
            return static_cast<std::size_t>(index);
        throw std::runtime_error("a passage's number is from 0 to " + std::to_string(passages_->size() - 1));
    }

    void load(Atoms atoms) {
        const std::size_t index = indexIn(atoms, 0);
        std::vector<t_symbol*> names;
        for (const t_atom& atom : after(atoms, 1)) names.push_back(readName(atom));
        if (names.empty()) throw std::runtime_error("use: load NUMBER ARRAY ...");
        const auto fail = [this] { say(outlet_, "failed", {"load"}); };
        const Jobs::Work work = [this, index, names, fail, found = (*passages_)[index]](Task& task) {
            auto sound = std::make_shared<ArraySound>(
                ArraySound::decode(found.file, names.size(), task,
                                   {"--start=" + textOf(found.start), "--end=" + textOf(found.end)}));
            return [this, index, names, fail, sound] {
                if (!sound->install(names, owner_)) return fail();
                const std::vector<Word> facts{static_cast<double>(index), sound->sampleRate,
                                              sound->frames / sound->sampleRate};
                ArraySound::discard(sound, loads_);
                say(outlet_, "loaded", facts);
            };
        };
        loads_.add([work] { return Jobs::Work(work); }, fail);
    }

    void place(Atoms atoms) const {
        if (atoms.size() != 3 || atoms[2].a_type != A_FLOAT)
            throw std::runtime_error("use: place FROM TO SECONDS");
        const std::size_t to = indexIn(atoms, 1);
        const double part = (*passages_)[indexIn(atoms, 0)].placeAt(atom_getfloat(&atoms[2]));
        say(outlet_, "place", {static_cast<double>(to), (*passages_)[to].timeAt(part)});
    }

    void tellPassage(std::size_t index) const {
        const FoundPassage& found = (*passages_)[index];
        say(outlet_, found.mark == index ? "mark" : "match",
            {static_cast<double>(index), found.label, found.file, found.start, found.end, found.score,
             found.clip.empty() ? "-" : found.clip, static_cast<double>(found.mark),
             std::filesystem::path(found.file).stem().string(), found.transposition});
    }

    /// The patch may answer any line by deleting the object, which takes the list with it.
    void tellAll(const std::vector<std::string>& problems) const {
        const std::weak_ptr<std::vector<FoundPassage>> list = passages_;
        const std::size_t count = passages_->size();
        for (std::size_t i = 0; i < problems.size() && !list.expired(); ++i) {
            owner_.complain(problems[i]);
            say(outlet_, "problem", {problems[i]});
        }
        for (std::size_t i = 0; i < count && !list.expired(); ++i) tellPassage(i);
        if (!list.expired()) say(outlet_, "done", {static_cast<double>(count)});
    }

    Owner owner_;
    PatchFiles files_;
    t_outlet* outlet_;
    std::map<std::string, std::vector<std::string>> settings_;
    std::shared_ptr<std::vector<FoundPassage>> passages_ = std::make_shared<std::vector<FoundPassage>>();
    Jobs searches_;
    Jobs loads_;
};

}  // namespace

void definePassageSearch() {
    static const PassageSearch::Type type;
    Box<PassageSearch, PassageSearch::Type>::define("passage_search", type);
}

}  // namespace wellenwerk::pd
