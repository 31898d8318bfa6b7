// The commands that run any job. SUBJECT takes the job's samples if `samples` is among the keys.
//   /b_gen SUBJECT WellenwerkJob REPORT NAME [KEY COUNT VALUE...]...   a Buffer is an integer, the rest text
//   /b_gen SUBJECT WellenwerkJobPoll REPORT TICKET
//   /b_gen SUBJECT WellenwerkJobEnd TICKET                             cancels it, or forgets its results
//   /b_gen REPORT WellenwerkPing REPORT                                shows that the plugin is loaded
// A report has the ticket and the progress. Once the job is over it goes on with the length of the results,
// and as much of them as fits. With a REPORT of -1, or in a Score, the first command does it all.
#include "all_jobs.hpp"
#include "report.hpp"

namespace wellenwerk::sc {
namespace {

/// A job of ordinary size ends within this, and so before a /sync that follows it.
constexpr std::chrono::milliseconds kPatience(400);

/// Results are a tree as in JSON. A node is its kind, a count, and so many items. Each item of an Object is
/// two nodes. After the floats of Doubles come their remainders. First is the first item of a node, if any.
enum Node { Floats, Doubles, Text, List, Object, First };

void put(Numbers& out, Node kind, std::size_t count) {
    out.insert(out.end(), {static_cast<float>(kind), static_cast<float>(count)});
}

void put(Numbers& out, const std::string& text) {
    put(out, Text, text.size());
    for (const char byte : text) out.push_back(static_cast<unsigned char>(byte));
}

void put(Numbers& out, const std::vector<double>& numbers) {
    const auto rest = [](double number) {
        return std::isfinite(number) ? number - static_cast<float>(number) : 0;
    };
    const bool hasRests = std::any_of(numbers.begin(), numbers.end(), rest);
    put(out, hasRests ? Doubles : Floats, numbers.size());
    out.insert(out.end(), numbers.begin(), numbers.end());
    if (hasRests) std::transform(numbers.begin(), numbers.end(), std::back_inserter(out), rest);
}

void put(Numbers& out, Span<const Field> fields, const Values& values) {
    static constexpr std::array kSize{field::number("sampleRate", "", ""), field::number("channels", "", ""),
                                      field::number("frames", "", "")};
    put(out, Object, fields.size());
    for (int id = 0; id < fields.size(); ++id) {
        const Field& field = fields[id];
        const Value& value = values.at(id);
        const Storage& sound = value.storage;
        put(out, field.name());
        if (!field.isList && field.type < FieldType::Sound) put(out, First, 1);
        if (field.hasSamples()) {
            put(out, kSize,
                {sound.sampleRate, static_cast<double>(sound.channels), static_cast<double>(sound.frames)});
        } else if (field.type <= FieldType::Choice) {
            put(out, value.numbers);
        } else {
            put(out, List, value.texts.size() + value.rows.size());
            for (const std::string& text : value.texts) put(out, text);
            for (const Values& row : value.rows) put(out, field.columns, row);
        }
    }
}

std::shared_ptr<Task> taskIn(sc_msg_iter& arguments) {
    auto task = std::make_shared<Task>();
    const JobType& job = *(task->job = &findJob(textIn(arguments)));
    task->call.inputs.resize(job.params.size());
    while (arguments.remain() > 0) {
        const std::string key = textIn(arguments);
        const int id = findField(job.params, key);
        if (id < 0 && key != "samples")
            throw std::runtime_error(job.name + std::string(" has no parameter '") + key + "'");
        task->fillsSubject |= id < 0;
        for (int count = arguments.geti(); count > 0 && arguments.remain() > 0; --count) {
            if (id < 0) {
                arguments.geti();
            } else if (job.params[id].type <= FieldType::Choice) {
                task->call.inputs[id].numbers.push_back(numberIn(job.params[id].param, textIn(arguments)));
            } else if (job.params[id].hasSamples() && arguments.nextTag() != 's') {
                task->buffers[id] = arguments.geti(-1);
            } else if (job.params[id].type == FieldType::Store) {
                throw std::runtime_error(key + " must be a Buffer");
            } else {
                task->call.inputs[id].texts.push_back(textIn(arguments));
            }
        }
    }
    return task;
}

Numbers stateOf(const std::shared_ptr<Task>& task) {
    if (!task) throw std::runtime_error("the server has forgotten the job");
    Numbers state{static_cast<float>(task->ticket), task->call.progress, 0};
    if (!task->isOver) return state;
    if (!task->failure.empty()) drop(task->ticket);
    put(state, task->job->results, resultsOf(*task, task->job->name));
    state[2] = static_cast<float>(state.size() - 3);
    return state;
}

void startJob(World* world, SndBuf* subject, sc_msg_iter* arguments) {
    const bool isPolled = world->mRealTime && findMirror(*world, sc_msg_iter(*arguments).geti(-1));
    report(*world, subject, *arguments, "WellenwerkJob", [&] {
        const auto task = taskIn(*arguments);
        if (isPolled) {
            submit(*world, *subject, task);
            advance(*world, *subject, kPatience);
        } else {
            await(*world, *subject, task, task->job->name);
        }
        return stateOf(task);
    });
}

void pollJob(World* world, SndBuf* subject, sc_msg_iter* arguments) {
    // A subject that is only read may have been freed, and its number given to REPORT.
    report(*world, nullptr, *arguments, "WellenwerkJob", [&] {
        advance(*world, *subject, {});
        return stateOf(findTask(arguments->geti()));
    });
}

}  // namespace

void defineJobCommands() {
    defineBufferCommand("WellenwerkJob", startJob);
    defineBufferCommand("WellenwerkJobPoll", pollJob);
    defineBufferCommand("WellenwerkPing", [](World* world, SndBuf*, sc_msg_iter* arguments) {
        report(*world, nullptr, *arguments, "WellenwerkPing", [] { return Numbers(); });
    });
    defineBufferCommand("WellenwerkJobEnd",
                        [](World*, SndBuf*, sc_msg_iter* ticket) { drop(ticket->geti()); });
}

}  // namespace wellenwerk::sc
