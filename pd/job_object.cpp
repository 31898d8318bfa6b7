// [wellenwerk_job NAME]: runs any job from its table.
#include <filesystem>

#include "adapter.hpp"
#include "all_jobs.hpp"
#include "job_order.hpp"
#include "reference.hpp"
#include "store_object.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

/// By the place of a parameter or of a result.
using Places = std::map<int, Names>;

/// Every other field with samples is a set of arrays.
bool isStoreObject(const Field& field) {
    return field.type == FieldType::Store && !Reference(field.param.holds).isArrays();
}

bool hasDestination(const Field& result) { return result.hasSamples() || result.type == FieldType::Number; }

OwnedStore& storeFor(const Field& field, t_symbol* name) {
    if (OwnedStore* store = findOwnedStore(field.param.holds, name)) return *store;
    throw std::runtime_error("there is no " + storeClassName(field.param.holds) + " '" + name->s_name + "'");
}

void append(std::vector<Word>& words, const Value& value) {
    words.insert(words.end(), value.numbers.begin(), value.numbers.end());
    words.insert(words.end(), value.texts.begin(), value.texts.end());
}

void listJobs() {
    post("wellenwerk_job NAME runs one of these:");
    for (const JobType* job : allJobs()) post("  %s: %s", job->name, job->summary);
}

class JobObject {
public:
    JobObject(Box<JobObject, int>& box, Owner owner, const int&, Atoms atoms)
        : owner_(std::move(owner)), outlet_(outlet_new(&box.header, &s_anything)), jobs_(owner_) {
        jobs_.onProgress = [this](float part) { say(outlet_, "progress", {part}); };
        name_ = textAt(atoms, 0);
        if (atoms.empty()) {
            listJobs();
            return;
        }
        // With a wrong name the box is still made, so that the patch keeps its connections.
        guard([this] { order_.emplace(name_); }, owner_.object, owner_.name.c_str());
        if (!order_) return;
        readFlags(owner_, {atoms.begin() + 1, atoms.size() - 1},
                  [this](const std::string& name, Atoms values) { return set(name, values); });
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = lowerCase(selector->s_name);
        if (!order_ && name == "print") return listJobs();
        if (name_.empty()) return owner_.complain("needs a job's name in its box; 'print' lists them");
        if (!order_) order_.emplace(name_);  // throws the list of jobs
        if (name == "cancel" || name == "print") owner_.leaveOut(name, atoms, 0);
        if (name == "cancel") return jobs_.cancel();
        if (name == "print") return print();
        if (name == "bang") {
            return jobs_.add(
                [this, order = *order_, from = from_, into = into_] { return start(order, from, into); },
                [this] { say(outlet_, "failed", {order_->type->name}); }, order_->hold());
        }
        if (!set(name, atoms)) owner_.complain("has no parameter '" + name + "'; 'print' lists them");
    }

    State state() const {
        if (!order_) return {};
        const auto add = [](Setting& setting, const Places& places, int id) {
            if (const auto found = places.find(id); found != places.end())
                setting.words.insert(setting.words.end(), found->second.begin(), found->second.end());
        };
        State state{{"arrayrate", {order_->arrayRate}}};
        for (int id = 0; id < order_->type->params.size(); ++id)
            add(state.emplace_back(order_->setting(id)), from_, id);
        for (int id = 0; id < order_->type->results.size(); ++id) {
            const Field& result = order_->type->results[id];
            if (hasDestination(result))
                add(state.emplace_back(Setting{"into", {lowerCase(result.name())}}), into_, id);
        }
        return state;
    }

    void silence() { jobs_.cancel(); }

private:
    bool set(const std::string& name, Atoms atoms) {
        if (name == "into") return setDestination(atoms), true;
        if (name == "arrayrate") {
            const double rate = atoms.empty() ? 0 : numberAt(atoms, 0, NAN);
            if (!(rate == 0 || (rate >= 1 && rate <= 1e7)))
                throw std::runtime_error("arrayrate needs a sample rate in Hz");
            order_->arrayRate = rate;
            return owner_.leaveOut(name, atoms, 1), true;
        }
        const int id = findPdField(order_->type->params, name);
        if (id < 0) return false;
        if (!order_->type->params[id].hasSamples()) return order_->read(id, atoms, owner_, files_), true;
        from_.erase(id);
        if (!atoms.empty()) from_[id] = namesIn(atoms);
        return true;
    }

    void setDestination(Atoms atoms) {
        const Span<const Field> results = order_->type->results;
        const int id = findPdField(results, lowerCase(textAt(atoms, 0)));
        if (id < 0 || !hasDestination(results[id]))
            throw std::runtime_error(
                "use: into RESULT NAME ..., for a sound, a store or numbers; 'print' lists them");
        into_.erase(id);
        if (atoms.size() > 1) into_[id] = namesIn({atoms.begin() + 1, atoms.size() - 1});
    }

    void print() const {
        post("%s %s: %s", owner_.name.c_str(), order_->type->name, order_->type->summary);
        JobOrder shown = *order_;
        shown.arrays = from_;
        shown.print(true);
        for (const Field& field : order_->type->results)
            post("  -> %s: %s", lowerCase(field.name()).c_str(), field.param.help);
    }

    /// A name with neither a folder nor an ending was probably meant for an array.
    std::string soundFile(const t_symbol* name) const {
        std::string path = files_.locate(name);
        if (!std::strpbrk(name->s_name, "./") && !std::filesystem::exists(std::filesystem::u8path(path)))
            throw std::runtime_error(std::string("there is no array or file '") + name->s_name + "'");
        return path;
    }

    /// Names are looked up when the job's turn has come. One that is no array's is that of a sound file.
    Jobs::Work start(JobOrder order, const Places& from, const Places& into) {
        for (const auto& [id, names] : from) {
            const Field& field = order.type->params[id];
            if (isStoreObject(field)) {
                const OwnedStore& store = storeFor(field, names[0]);
                order.lend(id, store.words, store.setup.sampleRate);
            } else if (field.type == FieldType::Sound && names.size() == 1 && !Array(names[0])) {
                order.inputs[id] = soundFile(names[0]);
            } else {
                order.arrays[id] = names;
            }
        }
        return order.start(jobs_, [this, fields = order.type->results, into](Values& results) {
            const auto contents = std::make_shared<ArrayContents>();
            for (const auto& [id, names] : into) {
                if (!fields[id].hasSamples()) {
                    contents->add(names[0], results[id].numbers);
                    results[id] = static_cast<double>(results[id].numbers.size());
                } else if (!isStoreObject(fields[id])) {
                    contents->add(names, results[id].storage);
                }
            }
            return [this, fields, into, contents, &results] {
                contents->install();
                const int sizes = findField(fields, "sizes");
                for (const auto& [id, names] : into) {
                    if (isStoreObject(fields[id]))
                        adopt(storeFor(fields[id], names[0]), results[id],
                              sizes < 0 ? Value() : results[sizes]);
                }
                tell(fields, results);
            };
        });
    }

    void tell(Span<const Field> fields, const Values& results) {
        const auto answer = [outlet = outlet_, life = jobs_.life()](const char* name,
                                                                    const std::vector<Word>& words) {
            if (!life.expired()) say(outlet, lowerCase(name).c_str(), words);
        };
        for (int id = 0; id < fields.size(); ++id) {
            const Field& field = fields[id];
            const Value& value = results[id];
            for (std::size_t row = 0; row < value.rows.size(); ++row) {
                for (int column = 0; column < field.columns.size(); ++column) {
                    std::vector<Word> words{static_cast<double>(row),
                                            lowerCase(field.columns[column].name())};
                    append(words, value.rows[row][column]);
                    answer(field.name(), words);
                }
            }
            std::vector<Word> words;
            append(words, value);
            const Storage& sound = value.storage;
            if (field.hasSamples())
                words = {sound.sampleRate, static_cast<double>(sound.channels),
                         static_cast<double>(sound.frames)};
            if (field.type != FieldType::Rows) answer(field.name(), words);
        }
        answer("done", {});
    }

    Owner owner_;
    std::string name_;
    std::optional<JobOrder> order_;
    Places from_, into_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace

void defineJobObject() {
    static constexpr int kNoType = 0;
    Box<JobObject, int>::define("wellenwerk_job", kNoType);
}

}  // namespace wellenwerk::pd
