// `wellenwerk job NAME`: any job, from its table.
#include <filesystem>
#include <fstream>

#include "all_jobs.hpp"
#include "job_json.hpp"
#include "jobs.hpp"
#include "replies.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::cli {
namespace {

using Texts = std::vector<std::string>;

struct JobRequest {
    std::vector<Texts> typed;
    Texts layouts;
    std::string samples;
    double sampleRate = 48000;
    bool isPiped = false;
};

bool endsInRaw(const std::string& path) {
    return lowerCase(std::filesystem::path(path).extension().string()) == ".raw";
}

/// `layout` is RATE,CHANNELS, and the number of frames if more follows them.
Value readRaw(const std::string& path, const std::string& layout) {
    double rate = 0, frames = 1e13;
    int channels = 0;
    if (std::sscanf(layout.c_str(), "%lf,%5d,%lf", &rate, &channels, &frames) < 2 ||
        !(rate >= 1 && rate <= 1e7 && channels >= 1 && frames >= 0 && frames <= 1e13))
        throw UsageError("the raw floats of '" + path + "' need --raw=RATE,CHANNELS");
    std::ifstream file;
    if (path != "-") file.open(path, std::ios::binary);
    std::istream& stream = path == "-" ? std::cin : file;
    if (!stream)
        throw std::runtime_error("cannot read '" + path + "': " + std::generic_category().message(errno));
    std::vector<float> samples, piece(1 << 16);
    const std::size_t most = static_cast<std::size_t>(frames) * channels;
    while (stream && samples.size() < most) {
        const std::size_t count = std::min(piece.size(), most - samples.size());
        stream.read(reinterpret_cast<char*>(piece.data()),
                    static_cast<std::streamsize>(count * sizeof(float)));
        samples.insert(samples.end(), piece.data(), piece.data() + stream.gcount() / sizeof(float));
    }
    return {std::move(samples), channels, rate};
}

/// Names and values, each ended by a null character, up to an empty name.
void readPiped(const JobType& job, JobRequest& request) {
    for (std::string name, text; std::getline(std::cin, name, '\0') && !name.empty();) {
        const int id = findField(job.params, name);
        if (!std::getline(std::cin, text, '\0') || (id < 0 && name != "raw"))
            throw UsageError(std::string(job.name) + " has no parameter '" + name + "'");
        (id < 0 ? request.layouts : request.typed[id]).push_back(text);
    }
}

Values inputsOf(const JobType& job, const JobRequest& request) {
    Values inputs(job.params.size());
    std::size_t layout = 0;
    for (int id = 0; id < job.params.size(); ++id) {
        const Field& field = job.params[id];
        if (field.type == FieldType::Store && field.param.isRequired)
            throw UsageError(std::string(job.name) +
                             " works on a store, so it runs only in SuperCollider and Pd");
        if (request.typed[id].size() > 1 && !field.isList)
            throw UsageError(std::string(field.name()) + " takes one value");
        for (const std::string& text : request.typed[id]) {
            if (field.type <= FieldType::Choice) {
                try {
                    inputs[id].numbers.push_back(numberIn(field.param, text));
                } catch (const std::runtime_error& error) {
                    throw UsageError(error.what());
                }
            } else if (field.hasSamples() && (text == "-" || endsInRaw(text))) {
                inputs[id] = readRaw(text, layout < request.layouts.size() ? request.layouts[layout++] : "");
            } else {
                inputs[id].texts.push_back(text);
            }
        }
    }
    if (layout < request.layouts.size()) throw UsageError("--raw is for a sound that is - or ends in .raw");
    return inputs;
}

/// A line for each result, led by its name, and for each row. Tabs part the values.
void print(const Field& field, const Value& value) {
    std::ostream& out = *replies.lines;
    if (field.hasSamples())
        out << '\t' << json::number(value.storage.sampleRate) << '\t' << value.storage.channels << '\t'
            << value.storage.frames;
    for (const double number : value.numbers) out << '\t' << json::number(number);
    for (const std::string& text : value.texts) out << '\t' << text;
}

void print(Span<const Field> fields, const Values& results) {
    for (int id = 0; id < fields.size(); ++id) {
        const bool hasRows = fields[id].type == FieldType::Rows;
        const Span<const Field> columns = hasRows ? fields[id].columns : Span<const Field>(&fields[id], 1);
        for (const Values& row : hasRows ? results[id].rows : std::vector<Values>(1, Values{results[id]})) {
            *replies.lines << fields[id].name();
            for (int column = 0; column < columns.size(); ++column) print(columns[column], row[column]);
            *replies.lines << '\n';
        }
    }
}

void run(const JobType& job, JobRequest& request) {
    const bool isPrinted = request.samples == "-";
    if (isPrinted) replies.lines = &std::cerr;
    if (request.isPiped) readPiped(job, request);
    JobCall call;
    call.inputs = inputsOf(job, request);
    call.sampleRate = request.sampleRate;
    Texts files;
    for (int id = 0; id < job.params.size(); ++id) {
        if (job.params[id].type == FieldType::InPath || job.params[id].hasSamples())
            files.insert(files.end(), call[id].texts.begin(), call[id].texts.end());
    }
    const Destination to{isPrinted ? "" : request.samples, isPrinted, endsInRaw(request.samples)};
    call.saveSound = [&](const Recording& sound) { return saveSound(sound, to, files); };
    runHere(job, call);
    if (!answer(job.results, call.results)) print(job.results, call.results);
}

std::string usageOf(const Field& field) {
    const Param& param = field.param;
    std::string help = helpOf(field);
    for (int i = 0; i < param.choices.size(); ++i)
        help += (i == 0 ? ": " : ", ") + std::string(param.choices[i]);
    if (param.isRequired) help += "; required";
    if (field.isList) help += "; may be repeated";
    if (field.type == FieldType::Number && !std::isnan(param.initial))
        help += "; by default " + json::number(shortestDecimal(param.initial));
    return help;
}

Action declareJob(const JobType& job, Options& options) {
    const auto request = std::make_shared<JobRequest>();
    request->typed.resize(job.params.size());
    options.ignoresCase = true;
    for (int id = 0; id < job.params.size(); ++id) {
        const Field& field = job.params[id];
        options.add(std::string("--") + field.name(), request->typed[id], usageOf(field)).isFlag =
            field.type == FieldType::Flag;
    }
    options.add("--raw", request->layouts,
                "RATE,CHANNELS of a sound in raw floats: a .raw file, or - for standard input");
    options.add("--samples", request->samples,
                "where a resulting sound goes: a sound file, a .raw file, or - for standard output");
    options.add("--rate", request->sampleRate, "the sample rate that a host would have (Hz)").within(1, 1e7);
    options.add("--piped", request->isPiped,
                "read names and values from standard input, each ended by a null, up to an empty name");
    options.footer = "Results:";
    for (const Field& field : job.results)
        options.footer += std::string("\n  ") + field.name() + ": " + helpOf(field);
    return [&job, request] { run(job, *request); };
}

const Registration kJobs("job", "Run any job, with the names that it has in SuperCollider and Pd");

}  // namespace

void registerJobs() {
    static std::deque<std::string> paths;
    static std::deque<Registration> registrations;
    for (const JobType* job : allJobs()) {
        registrations.emplace_back(paths.emplace_back(std::string("job ") + job->name).c_str(), job->summary,
                                   [job](Options& options) { return declareJob(*job, options); });
    }
}

}  // namespace wellenwerk::cli
