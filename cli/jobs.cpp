#include "jobs.hpp"

#include <map>

#include "progress.hpp"
#include "tracks.hpp"
#include "warning.hpp"
#include "wellenwerk/support/files.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::cli {
namespace {

namespace fs = std::filesystem;

/// Plays a file again and again. It decodes only once what is short, or comes from a pipe.
class Source {
public:
    explicit Source(const std::string& path) : path_(path), reader_(path) {
        constexpr std::int64_t kMostHeld = 1 << 25;
        isHeld_ = !fs::is_regular_file(path) || reader_.frames() <= kMostHeld / reader_.channels();
    }

    Recording recording() {
        return {static_cast<double>(reader_.sampleRate()), reader_.channels(),
                [this](const Recording::Listener& listener) { play(listener); }};
    }

private:
    void play(const Recording::Listener& listener) {
        constexpr std::int64_t kPiece = 1 << 13;
        const int channels = reader_.channels();
        if (wasPlayed_ && isHeld_) {
            for (const auto& piece : pieces_)
                listener(piece.data(), static_cast<int>(piece.size()) / channels);
            return;
        }
        if (wasPlayed_) reader_ = SoundReader(path_);
        wasPlayed_ = true;
        std::vector<float> piece(kPiece * channels);
        while (const std::int64_t frames = reader_.read(piece.data(), kPiece)) {
            listener(piece.data(), static_cast<int>(frames));
            if (isHeld_) pieces_.emplace_back(piece.begin(), piece.begin() + frames * channels);
        }
    }

    std::string path_;
    SoundReader reader_;
    bool isHeld_ = false, wasPlayed_ = false;
    std::vector<std::vector<float>> pieces_;
};

/// A command's jobs share each file, since a pipe can be read only once.
Recording openSound(const std::string& path) {
    static std::map<std::string, Source> sources;
    return sources.try_emplace(path, path).first->second.recording();
}

/// A job for the hosts expects its sound in memory.
void load(Value& value) {
    Sound sound = readSound(value.text());
    value.hold(std::move(sound.samples), sound.channels, sound.sampleRate);
}

}  // namespace

Storage saveSound(const Recording& sound, const Destination& to, const std::vector<std::string>& inputs) {
    std::optional<AtomicFile> raw;
    std::optional<SoundWriter> writer;
    if (to.isRaw) {
        raw.emplace(to.file);
    } else if (!to.file.empty()) {
        writer.emplace(to.file, static_cast<int>(std::lround(sound.sampleRate)), sound.channels);
    }
    std::int64_t done = 0;
    sound.play([&](const float* samples, int frames) {
        const std::string_view bytes = bytesOf(samples, static_cast<std::size_t>(frames) * sound.channels);
        if (raw) raw->write(bytes);
        if (writer) writer->write(samples, frames);
        if (to.isPrinted) std::cout << bytes;
        done += frames;
    });
    if (raw || writer) {
        const double seconds = raw ? 0 : static_cast<double>(done) / sound.sampleRate;
        for (const std::string& input : inputs) {
            for (const fs::path& track : tracksOf(input))
                protectInput(track.string(), to.file, seconds, sound.channels);
        }
        raw ? raw->commit() : writer->commit();
    }
    return Storage::interleaved(nullptr, done, sound.channels, sound.sampleRate);
}

void runHere(const JobType& job, JobCall& call) {
    JobType here = job;
    for (const Work* work = Work::newest; work; work = work->next) {
        if (&work->job == &job) here.work = work->run;
    }
    if (!here.work) throw std::logic_error(std::string("no file in cli/ supplies the work of ") + job.name);
    try {
        job.complete(call.inputs);
    } catch (const std::runtime_error& error) {
        throw UsageError(error.what());
    }
    for (int id = 0; id < job.params.size(); ++id) {
        Value& value = call.inputs[id];
        if (job.place == Place::Host && job.params[id].hasSamples() && !value.texts.empty() && !value.words)
            load(value);
    }
    call.openSound = openSound;
    call.onProgress = reportProgress;
    here.run(call);
    for (const std::string& warning : call.warnings) warn(warning);
    const auto held = std::find_if(call.results.begin(), call.results.end(),
                                   [](const Value& value) { return !!value.words; });
    if (held == call.results.end() || !call.saveSound) return;
    const Storage sound = held->storage;
    const auto play = [&](const Recording::Listener& listener) {
        constexpr std::int64_t kPiece = 1 << 13;
        for (std::int64_t frame = 0; frame < sound.frames; frame += kPiece)
            listener(&(*held->words)[frame * sound.channels],
                     static_cast<int>(std::min(kPiece, sound.frames - frame)));
    };
    call.saveSound({sound.sampleRate, sound.channels, play});
}

bool answer(Span<const Field> fields, const Values& results) {
    if (replies.isJson) replies.finish(json::results(fields, results));
    return replies.isJson;
}

std::string helpOf(const Field& field) {
    const Param& param = field.param;
    return param.help + (*param.unit ? std::string(" (") + param.unit + ")" : "");
}

Option& JobOptions::add(Options& options, int id, std::string name) {
    const Field& field = job_.params[id];
    const Param& param = field.param;
    if (name.empty()) {
        name = "--" + snakeCase(param.name);
        std::replace(name.begin(), name.end(), '_', '-');
        if (name != "--" + lowerCase(param.name)) name += ",--" + lowerCase(param.name);
    }
    const auto bind = [&](auto initial) -> Option& {
        Option& option = options.add(name, given_[id].emplace<decltype(initial)>(initial), helpOf(field));
        option.isRequired = param.isRequired;
        return option;
    };
    if (field.type == FieldType::Flag) return bind(false);
    if (field.type == FieldType::Choice) {
        return bind(std::string(param.choices[static_cast<int>(param.initial)]))
            .oneOf({param.choices.begin(), param.choices.end()});
    }
    if (field.type != FieldType::Number)
        return field.isList ? bind(std::vector<std::string>()) : bind(std::string());
    Option& option = field.isList                ? bind(std::vector<double>())
                     : std::isnan(param.initial) ? bind(std::optional<double>())
                     : param.isWhole             ? bind(static_cast<int>(param.initial))
                                                 : bind(shortestDecimal(param.initial));
    return option.within(shortestDecimal(param.min), shortestDecimal(param.max));
}

void JobOptions::addFrom(Options& options, int first) {
    for (int id = first; id < job_.params.size(); ++id) add(options, id);
}

Values JobOptions::inputs() const {
    Values values(given_.size());
    for (int id = 0; id < job_.params.size(); ++id) {
        const Param& param = job_.params[id].param;
        const auto take = [&](const auto& given) {
            using Type = std::decay_t<decltype(given)>;
            if constexpr (std::is_same_v<Type, std::string>) {
                const auto* choice = std::find(param.choices.begin(), param.choices.end(), given);
                if (choice != param.choices.end()) {
                    values[id] = static_cast<double>(choice - param.choices.begin());
                } else if (param.isRequired || !given.empty()) {
                    values[id] = given;
                }
            } else if constexpr (std::is_same_v<Type, std::optional<double>>) {
                if (given) values[id] = *given;
            } else if constexpr (!std::is_same_v<Type, std::monostate>) {
                values[id] = Value(given);
            }
        };
        std::visit(take, given_[id]);
    }
    return values;
}

}  // namespace wellenwerk::cli
