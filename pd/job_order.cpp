#include "job_order.hpp"

#include "arguments.hpp"
#include "array.hpp"
#include "job_runner.hpp"
#include "system/keeping.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk::pd {
namespace {

/// The samples of one slice, which take about a tenth of a block.
constexpr int kSlice = 1 << 16;

/// Arrays on their way to a job's thread. That allocates, and Pd's thread copies.
struct Copy {
    int id = 0, channels = 0, frames = INT_MAX;
    std::vector<float> samples;
    std::atomic<bool> hasRoom{false}, isWhole{false};

    void makeRoom() {
        if (!hasRoom) samples.resize(static_cast<std::size_t>(frames) * channels);
        hasRoom = true;
    }
};

/// The side of a Copy that stays on Pd's thread. Arrays of unequal length count as long as the shortest.
class Copier {
public:
    Copier(const Names& names, std::shared_ptr<Copy> copy)
        : names_(names), watches_(names.size()), copy_(std::move(copy)) {
        for (t_symbol* name : names) {
            const Array array(name);
            if (array.size == 0) throw std::runtime_error(Array::absence(name));
            watches_[copy_->channels++].watch(name, array.array, array.words);
            planes_.push_back(array.words);
            copy_->frames = std::min(copy_->frames, array.size);
        }
    }
    ~Copier() {
        if (next_ < copy_->frames) discard(std::move(copy_));
    }
    Copier(const Copier&) = delete;
    Copier& operator=(const Copier&) = delete;

    bool advance(int samples) {
        const int channels = copy_->channels;
        for (int channel = 0; channel < channels; ++channel) {
            if (!watches_[channel].isIntact()) throw std::runtime_error(Array::change(names_[channel]));
        }
        if (!copy_->hasRoom) return false;
        const int end = next_ + std::min(copy_->frames - next_, std::max(samples / channels, 1));
        for (int channel = 0; channel < channels; ++channel) {
            float* to = copy_->samples.data() + static_cast<std::ptrdiff_t>(next_) * channels + channel;
            for (const t_word *from = planes_[channel] + next_, *last = planes_[channel] + end; from < last;
                 ++from, to += channels)
                *to = static_cast<float>(from->w_float);
        }
        next_ = end;
        return copy_->isWhole = next_ == copy_->frames;
    }

private:
    Names names_;
    std::vector<ArrayWatch> watches_;
    std::vector<const t_word*> planes_;
    std::shared_ptr<Copy> copy_;
    int next_ = 0;
};

double readNumber(const Param& param, const t_atom& atom) {
    if (atom.a_type == A_FLOAT) {
        return sizeof(t_float) == sizeof(float) && atom.a_w.w_float != std::floor(atom.a_w.w_float)
                   ? shortestDecimal(static_cast<float>(atom.a_w.w_float))
                   : atom.a_w.w_float;
    }
    if (const auto choice = findChoice(param, readName(atom))) return *choice;
    throw std::runtime_error(lowerCase(param.name) + " needs " +
                             (param.choices.empty() ? "a number" : "one of " + listChoices(param)));
}

}  // namespace

Names namesIn(Atoms atoms) {
    Names names;
    for (const t_atom& atom : atoms) names.push_back(readName(atom));
    return names;
}

int findPdField(Span<const Field> fields, const std::string& name) {
    for (int id = 0; id < fields.size(); ++id) {
        if (name == lowerCase(fields[id].name())) return id;
    }
    return -1;
}

void readFlags(const Owner& owner, Atoms atoms, const std::function<bool(const std::string&, Atoms)>& set) {
    const auto isFlag = [&](int i) {
        return atoms[i].a_type == A_SYMBOL && *readName(atoms[i])->s_name == '-';
    };
    for (int first = 0, next = 1; first < atoms.size(); first = next++) {
        while (next < atoms.size() && !isFlag(next)) ++next;
        const std::string name = lowerCase(readName(atoms[first])->s_name);
        try {
            if (!isFlag(first) || !set(name.substr(1), {&atoms[first] + 1, next - first - 1}))
                owner.complain("there is no flag '" + name + "'");
        } catch (const std::runtime_error& error) {
            owner.complain(error.what());
        }
    }
}

Values runBefore(Task& task, std::string_view job, Values inputs) {
    std::swap(task.inputs, inputs);
    runJob(findJob(job), task);
    task.inputs = std::move(inputs);
    return std::move(task.results);
}

void JobOrder::read(int id, Atoms atoms, const Owner& owner, const PatchFiles& files) {
    const Field& field = type->params[id];
    if (!atoms.empty() && *readName(atoms[0])->s_name == 0) atoms = {};
    Value value = field.type == FieldType::Flag && atoms.empty() ? Value(1) : Value();
    for (const t_atom& atom : Atoms(atoms.begin(), field.isList ? atoms.size() : std::min(atoms.size(), 1))) {
        switch (field.type) {
            case FieldType::Flag:
                value = readNumber(field.param, atom) != 0;
                break;
            case FieldType::Number:
            case FieldType::Choice:
                value.numbers.push_back(readNumber(field.param, atom));
                break;
            case FieldType::Text:
                value.texts.emplace_back(readName(atom)->s_name);
                break;
            case FieldType::OutPath:
                value.texts.push_back(files.resolve(readName(atom)));
                break;
            default:
                value.texts.push_back(files.locate(readName(atom)));
        }
    }
    if (!field.isList) owner.leaveOut(lowerCase(field.name()), atoms, 1);
    inputs[id] = std::move(value);
    arrays.erase(id);
}

void JobOrder::clamp(int id, double number) {
    const Param& param = type->params[id].param;
    inputs[id] = std::clamp<double>(number, param.min, param.max);
}

void JobOrder::lend(int id, const StoreWords& words, double sampleRate) {
    inputs[id].storage = Storage::interleaved(words.data(), words.size(), 1, sampleRate);
    lent_.push_back(words);
}

Setting JobOrder::setting(int id) const {
    const Field& field = type->params[id];
    Setting setting{lowerCase(field.name()), {inputs[id].texts.begin(), inputs[id].texts.end()}};
    for (const double number : inputs[id].numbers) setting.words.push_back(wordFor(field.param, number));
    if (inputs[id].isGiven() || field.isList) return setting;
    const bool hasDefault = !std::isnan(field.param.initial);
    if (field.type == FieldType::Flag) setting.words.emplace_back(hasDefault ? field.param.initial : 0.0);
    if (hasDefault && (field.type == FieldType::Number || field.type == FieldType::Choice))
        setting.words.push_back(wordFor(field.param, shortestDecimal(field.param.initial)));
    return setting;
}

void JobOrder::print(bool withHelp) const {
    for (int id = 0; id < type->params.size(); ++id) {
        const Param& param = type->params[id].param;
        std::string line = "  " + lowerCase(param.name);
        for (const double number : inputs[id].numbers)
            line += " " + describe(param, static_cast<t_float>(number));
        for (const std::string& text : inputs[id].texts) line += " " + text;
        for (const t_symbol* name : arrays.count(id) ? arrays.at(id) : Names())
            line.append(" ").append(name->s_name);
        if (!inputs[id].isGiven() && !std::isnan(param.initial)) line += " " + describe(param, param.initial);
        if (withHelp) {
            line.append(": ").append(param.help);
            if (!param.choices.empty()) line += " (" + listChoices(param) + ")";
            if (param.isRequired) line += "; required";
        }
        post("%s", line.c_str());
    }
}

std::shared_ptr<void> JobOrder::hold() const {
    const auto writes = [](const Field& it) { return it.type == FieldType::OutPath && it.param.isRequired; };
    return std::any_of(type->params.begin(), type->params.end(), writes) ? holdQuitting() : nullptr;
}

Jobs::Work JobOrder::start(Jobs& jobs, Digest digest) const {
    std::vector<std::shared_ptr<Copy>> copies;
    std::int64_t budget = kAtOnce;
    for (const auto& [id, names] : arrays) {
        Copy& copy = *copies.emplace_back(std::make_shared<Copy>());
        copy.id = id;
        const auto copier = std::make_shared<Copier>(names, copies.back());
        if ((budget -= std::int64_t{copy.frames} * copy.channels) >= 0) {
            copy.makeRoom();
            copier->advance(kAtOnce);
        } else {
            jobs.inSlices([copier] { return copier->advance(kSlice); });
        }
    }
    return [order = *this, copies, digest = std::move(digest), rate = double{sys_getsr()}](Task& task) {
        task.sampleRate = rate;
        task.inputs = order.inputs;
        for (const std::shared_ptr<Copy>& copy : copies) {
            for (copy->makeRoom(); !copy->isWhole; std::this_thread::sleep_for(std::chrono::milliseconds(1)))
                task.report(0);
            task.inputs[copy->id].hold(std::move(copy->samples), copy->channels,
                                       order.arrayRate > 0 ? order.arrayRate : rate);
        }
        if (order.prepare) order.prepare(task);
        runJob(*order.type, task);
        task.inputs.clear();
        return digest(task.results);
    };
}

t_word* ArrayContents::allocate(t_symbol* name, std::int64_t size) {
    if (size > kMostFrames) throw std::runtime_error("the sound is too long for an array");
    const int points = std::max(static_cast<int>(size), 1);  // no array is empty
    return entries_.emplace_back(Entry{name, allocateWords(points), points}).words.get();
}

void ArrayContents::add(const Names& names, const Storage& sound) {
    for (int array = 0; array < static_cast<int>(names.size()); ++array) {
        t_word* words = allocate(names[array], sound.frames);
        const float* from = static_cast<const float*>(sound.data);
        for (std::int64_t frame = 0; frame < sound.frames; ++frame)
            words[frame].w_float = from[frame * sound.channels + array % sound.channels];
    }
}

void ArrayContents::add(t_symbol* name, const std::vector<double>& numbers) {
    t_word* words = allocate(name, static_cast<std::int64_t>(numbers.size()));
    for (const double number : numbers) words++->w_float = static_cast<t_float>(number);
}

void ArrayContents::install() {
    // Pd sorts its DSP anew when an array moves, so short ones stay where they are.
    const auto stays = [this](const Entry& entry) {
        return Array(entry.name).size == entry.size && entry.size * entries_.size() <= JobOrder::kAtOnce;
    };
    for (const Entry& entry : entries_) {
        if (!Array(entry.name)) throw std::runtime_error(Array::absence(entry.name));
    }
    const bool movesSeveral = std::count_if(entries_.begin(), entries_.end(), std::not_fn(stays)) > 1;
    const int wasRunning = movesSeveral ? canvas_suspend_dsp() : 0;
    for (Entry& entry : entries_) {
        const Array array(entry.name);
        if (stays(entry)) {
            std::copy_n(entry.words.get(), entry.size, array.words);
            garray_redraw(array.array);
        } else {
            replaceWords(array.array, entry.words, entry.size);
        }
    }
    canvas_resume_dsp(wasRunning);
}

Jobs::Work readIntoArrays(Jobs& jobs, const std::string& path, const Names& names,
                          std::function<void(double rate, double seconds)> done, Value start, Value end) {
    JobOrder order(ReadSound::name);
    order.inputs = {path, std::move(start), std::move(end), ArrayContents::kMostFrames};
    return order.start(jobs, [path, names, done = std::move(done)](Values& results) {
        const Storage sound = results[ReadSound::Sound].storage;
        if (sound.empty()) throw std::runtime_error("'" + path + "' holds no sound");
        const auto contents = std::make_shared<ArrayContents>();
        contents->add(names, sound);
        return [contents, sound, done] {
            contents->install();
            done(sound.sampleRate, static_cast<double>(sound.frames) / sound.sampleRate);
        };
    });
}

}  // namespace wellenwerk::pd
