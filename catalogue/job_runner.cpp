#include "job_runner.hpp"

#include <future>

#include "child.hpp"
#include "job_json.hpp"
#include "wellenwerk/support/files.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk {
namespace {

bool isFile(const Field& field, const Value& value) {
    return field.type == FieldType::Sound && !value.texts.empty() && !value.storage.data && !value.words;
}

/// What `wellenwerk job NAME --piped` reads first. A command line could not hold a long list.
std::string optionsFor(const JobType& job, const Values& inputs) {
    std::string words;
    const auto add = [&](const std::string& name, const std::string& text) {
        words += name + '\0' + text.c_str() + '\0';
    };
    for (int id = 0; id < job.params.size(); ++id) {
        const Field& field = job.params[id];
        const Value& value = inputs[id];
        if (value.words) {
            add(field.name(), "-");
            add("raw", json::number(value.storage.sampleRate) + ',' + std::to_string(value.storage.channels) +
                           ',' + std::to_string(value.storage.frames));
            continue;
        }
        for (const double number : value.numbers) add(field.name(), json::number(number));
        for (const std::string& text : value.texts) add(field.name(), text);
    }
    return words + '\0';
}

/// Takes the samples of a job's result as they come, in whole frames.
struct Sink {
    int channels = 1;
    Recording::Listener listener;
};

std::vector<float> readSamples(Child& child, const Sink& sink) {
    const std::size_t frameBytes = sizeof(float) * sink.channels;
    std::vector<float> samples, piece(std::size_t{1 << 13} * sink.channels);
    while (const auto size =
               child.read(reinterpret_cast<char*>(piece.data()), piece.size() * sizeof(float))) {
        if (sink.listener) sink.listener(piece.data(), static_cast<int>(size / frameBytes));
        if (!sink.listener) samples.insert(samples.end(), piece.data(), piece.data() + size / sizeof(float));
    }
    return samples;
}

std::unique_ptr<Child> start(const JobType& job, double sampleRate) {
    const std::string program = packagedProgram();
    try {
        return std::make_unique<Child>(
            program, std::vector<std::string>{"job", job.name, "--json", "--samples=-",
                                              "--rate=" + json::number(sampleRate), "--piped"});
    } catch (const std::system_error& error) {
        throw std::runtime_error("cannot run '" + program + "': " + error.code().message());
    }
}

/// Sounds travel through the pipes, so no file is left however it ends.
Values runInProgram(const JobType& job, const Values& inputs, JobCall& call, const Sink& sink = {}) {
    using namespace std::chrono_literals;
    const std::string options = optionsFor(job, inputs);
    json::Replies replies(job.results, call);
    const std::unique_ptr<Child> child = start(job, call.sampleRate);
    std::future<void> feeding, listening;
    std::future<std::vector<float>> reading;
    std::vector<float> samples;
    const auto await = [&](auto& stream) {
        while (stream.wait_for(10ms) != std::future_status::ready) {
            if (call.isCancelled) throw Cancelled();
        }
        return stream.get();
    };
    try {
        feeding = std::async(std::launch::async, [&] {
            child->write(options);
            for (const Value& value : inputs) {
                if (value.words) child->write(bytesOf(*value.words));
            }
            child->closeInput();
        });
        listening = std::async(std::launch::async, [&] {
            for (std::string line; std::getline(child->errors(), line);) replies.read(line);
        });
        reading = std::async(std::launch::async, [&] { return readSamples(*child, sink); });
        samples = await(reading);
        await(listening);
        await(feeding);
    } catch (...) {
        child->interrupt();
        if (listening.valid()) listening.wait_for(2s);
        child->kill();
        throw;
    }
    Values results = replies.outcome();
    child->succeeds();
    const auto* sound = std::find_if(job.results.begin(), job.results.end(), std::mem_fn(&Field::hasSamples));
    if (sound == job.results.end() || sink.listener) return results;
    Value& value = results[sound - job.results.begin()];
    if (static_cast<std::int64_t>(samples.size()) != value.storage.frames * value.storage.channels)
        throw std::runtime_error("the wellenwerk program ended early");
    value.hold(std::move(samples), value.storage.channels, value.storage.sampleRate);
    return results;
}

void dispatch(const JobType& job, JobCall& call) {
    job.complete(call.inputs);
    if (call.isCancelled) throw Cancelled();
    bool hasFile = false;
    for (int id = 0; id < job.params.size(); ++id) hasFile = hasFile || isFile(job.params[id], call[id]);
    if (hasFile || job.place == Place::Program) call.copyBorrowed();
    if (job.place == Place::Program || (job.place == Place::Either && hasFile)) {
        call.results = runInProgram(job, call.inputs, call);
        return;
    }
    for (int id = 0; id < job.params.size(); ++id) {
        if (!isFile(job.params[id], call[id])) continue;
        Values inputs{Value(call[id].text())};
        jobTypeOf<ReadSound>.complete(inputs);
        call.inputs[id] = std::move(runInProgram(jobTypeOf<ReadSound>, inputs, call)[ReadSound::Sound]);
        call.inputs[id].texts = inputs[ReadSound::Path].texts;
    }
    job.run(call);
}

}  // namespace

Recording streamSound(const std::string& path, JobCall& call) {
    const auto read = [path, &call](Value end, const Sink& sink) {
        Values inputs{path, {}, std::move(end)};
        jobTypeOf<ReadSound>.complete(inputs);
        return runInProgram(jobTypeOf<ReadSound>, inputs, call, sink)[ReadSound::Sound].storage;
    };
    // The program tells the rate and the channels after the samples, so it is first asked for none.
    const Storage format = read(0.0, {});
    return {format.sampleRate, format.channels, [read, format](const Recording::Listener& listener) {
                read({}, {format.channels, listener});
            }};
}

void runJob(const JobType& job, JobCall& call) {
    try {
        dispatch(job, call);
    } catch (const std::bad_alloc&) {
        throw std::runtime_error("out of memory");
    }
}

}  // namespace wellenwerk
