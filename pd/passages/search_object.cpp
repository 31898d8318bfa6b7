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
#include "../job_order.hpp"
#include "../words.hpp"
#include "wellenwerk/passages/jobs.hpp"

namespace wellenwerk::pd {
namespace {

using Job = passages::FindPassages;
using Column = Job::Column;

/// A passage's own times for evenly spaced places in its mark.
std::vector<double> timeMapOf(const Values& passage) {
    const std::vector<double>& map = passage[Column::TimeMap].numbers;
    return map.size() > 1 ? map
                          : std::vector{0.0, passage[Column::End].number() - passage[Column::Start].number()};
}

/// From 0 to 1 within the mark, for a time that counts from the passage's start.
double placeAt(const std::vector<double>& map, double time) {
    const auto after = std::upper_bound(map.begin(), map.end(), time);
    if (after == map.begin()) return 0;
    if (after == map.end()) return 1;
    const double part = (time - after[-1]) / (*after - after[-1]);
    return (static_cast<double>(after - map.begin() - 1) + part) / static_cast<double>(map.size() - 1);
}

double timeAt(const std::vector<double>& map, double place) {
    const double position = place * static_cast<double>(map.size() - 1);
    const std::size_t before = std::min(static_cast<std::size_t>(position), map.size() - 2);
    return map[before] + (position - static_cast<double>(before)) * (map[before + 1] - map[before]);
}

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
        readFlags(owner_, atoms, [this](const std::string& name, Atoms values) { return set(name, values); });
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

    /// Without a receiver, `dump` and `get` tell of the passages.
    static bool keeps(const std::string& message, Atoms atoms) {
        if (message == "dump") return atoms.size() != 1 || !readName(atoms[0])->s_thing;
        return message == "get" && (atoms.empty() || atoms[0].a_type == A_FLOAT);
    }

    State state() const {
        State state;
        for (int id = 0; id < static_cast<int>(Job::params.size()); ++id) {
            if (id != Job::Mark) state.push_back(order_.setting(id));
        }
        if (order_.inputs[Job::Mark].isGiven())
            state.push_back({"mark", mark_});  // after `marks`, which ends it
        return state;
    }

    void silence() {
        searches_.cancel();
        loads_.cancel();
        passages_ = std::make_shared<std::vector<Values>>();
    }

private:
    template <class Action>
    void attempt(const Action& action) {
        try {
            action();
        } catch (const std::runtime_error& error) {
            owner_.complain(error.what());
        }
    }

    /// Without a value, a setting returns to its default.
    bool set(const std::string& name, Atoms atoms) {
        Values& inputs = order_.inputs;
        if (name == "mark") {
            if (std::isnan(numberAt(atoms, 0, NAN) + numberAt(atoms, 1, NAN)))
                throw std::runtime_error("use: mark START END LABEL");
            std::string mark = textOf(numberAt(atoms, 0)) + ":" + textOf(numberAt(atoms, 1)) + ":";
            for (const t_atom& atom : after(atoms, 2)) mark.append(readName(atom)->s_name).append(" ");
            mark_ = {atoms.begin(), atoms.end()};
            inputs[Job::Mark] = mark;
            inputs[Job::Marks] = {};
        } else if (name == "output") {
            order_.read(Job::Clips, atoms, owner_, files_);
            inputs[Job::Labels] = inputs[Job::Clips];
        } else if (const int id = findPdField(Job::params, name); id >= 0) {
            order_.read(id, atoms, owner_, files_);
            if (id == Job::Marks) inputs[Job::Mark] = {};
        } else {
            return false;
        }
        return true;
    }

    void print() const {
        post("passage_search: %d passages", static_cast<int>(passages_->size()));
        order_.print();
    }

    void find(Atoms atoms) {
        if (!atoms.empty()) set("source", {atoms.begin(), 1});
        if (atoms.size() > 1) set("marks", {atoms.begin() + 1, 1});
        if (atoms.size() > 2) set("targets", after(atoms, 2));
        searches_.cancel();
        searches_.add([this] { return startSearch(); }, [this] { say(outlet_, "failed", {"find"}); });
    }

    Jobs::Work startSearch() {
        const auto has = [this](int id) { return order_.inputs[id].isGiven(); };
        if (!has(Job::Source) || !(has(Job::Marks) || has(Job::Mark)) ||
            (!has(Job::Targets) && order_.inputs[Job::Repeats].number() == 0)) {
            throw std::runtime_error("use: find SOURCE MARKS TARGET ...");
        }
        return order_.start(searches_, [this](Values& results) {
            return [this, &results] {
                passages_ = std::make_shared<std::vector<Values>>(std::move(results[Job::Passages].rows));
                tellAll(results[Job::Problems].texts);
            };
        });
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
        const Names names = namesIn(after(atoms, 1));
        if (names.empty()) throw std::runtime_error("use: load NUMBER ARRAY ...");
        const auto done = [this, index](double rate, double seconds) {
            say(outlet_, "loaded", {static_cast<double>(index), rate, seconds});
        };
        loads_.add(
            [this, names, done, found = (*passages_)[index]] {
                return readIntoArrays(loads_, found[Column::File].text(), names, done, found[Column::Start],
                                      found[Column::End]);
            },
            [this] { say(outlet_, "failed", {"load"}); });
    }

    void place(Atoms atoms) const {
        if (atoms.size() != 3 || atoms[2].a_type != A_FLOAT)
            throw std::runtime_error("use: place FROM TO SECONDS");
        const std::size_t to = indexIn(atoms, 1);
        const double part = placeAt(timeMapOf((*passages_)[indexIn(atoms, 0)]), atom_getfloat(&atoms[2]));
        say(outlet_, "place", {static_cast<double>(to), timeAt(timeMapOf((*passages_)[to]), part)});
    }

    void tellPassage(std::size_t index) const {
        const Values& found = (*passages_)[index];
        const auto number = [&](int id) { return found[id].number(); };
        const std::string file = found[Column::File].text(), clip = found[Column::Clip].text();
        const auto own = static_cast<double>(index);
        say(outlet_, number(Column::Mark) == own ? "mark" : "match",
            {own, found[Column::Label].text(), file, number(Column::Start), number(Column::End),
             number(Column::Score), clip.empty() ? "-" : clip, number(Column::Mark),
             std::filesystem::path(file).stem().string(), number(Column::Transposition)});
    }

    /// The patch may answer any line by deleting the object, which takes the list with it.
    void tellAll(const std::vector<std::string>& problems) const {
        const std::weak_ptr<std::vector<Values>> list = passages_;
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
    JobOrder order_{Job::name};
    std::vector<Word> mark_;
    std::shared_ptr<std::vector<Values>> passages_ = std::make_shared<std::vector<Values>>();
    Jobs searches_;
    Jobs loads_;
};

}  // namespace

void definePassageSearch() {
    static const PassageSearch::Type type;
    Box<PassageSearch, PassageSearch::Type>::define("passage_search", type);
}

}  // namespace wellenwerk::pd
