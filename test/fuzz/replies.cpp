// What the plugins read from the program: its lines of JSON. These two tables have every kind of result.
#include <sstream>

#include "catalogue/job_json.hpp"
#include "target.hpp"
#include "wellenwerk/passages/jobs.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk::fuzz {
namespace {

Values read(Span<const Field> fields, const std::string& input) {
    JobCall call;
    json::Replies replies(fields, call);
    std::istringstream lines(input);
    for (std::string line; std::getline(lines, line);) replies.read(line);
    require(call.progress >= 0 && call.progress <= 1, "progress is from 0 to 1");
    return replies.outcome();
}

void checkShape(Span<const Field> fields, const Values& values) {
    require(static_cast<int>(values.size()) == fields.size(), "each field has a value");
    for (int id = 0; id < fields.size(); ++id) {
        const Value& value = values[id];
        require(fields[id].isList || value.numbers.size() + value.texts.size() <= 1, "only a list has more");
        require(!fields[id].hasSamples() || (value.storage.channels > 0 && value.storage.sampleRate > 0),
                "a sound has channels and a rate");
        for (const Values& row : value.rows) checkShape(fields[id].columns, row);
    }
}

template <class Job>
void readResults(const std::string& input) {
    const Values values = read(Job::results, input);
    checkShape(Job::results, values);
    const std::string line = json::results(Job::results, values);
    require(json::results(Job::results, read(Job::results, line)) == line, "a copy is the same");
}

Seeds soundSeeds() {
    return {json::progress(0.42) + '\n' + json::warning("it is cut short") + '\n' +
            json::results(ReadSound::results, {{std::vector<float>(8), 2, 44100}})};
}

Seeds passageSeeds() {
    using Job = passages::FindPassages;
    Values results(Job::results.size());
    results[Job::Passages].rows.push_back({0.0, std::string("50 \"%\""), std::string("Bl\xE4ser.wav"), 1.5, 4,
                                           1, -2, 48000, 2, std::string(), std::vector{0.0, 2.5}, 1});
    results[Job::Problems] = std::string("cannot read 'a\tb'");
    return {"a stray line\n" + json::results(Job::results, results)};
}

const Registration kRepliesTargets[] = {
    {"sound-replies", {soundSeeds, readResults<ReadSound>}},
    {"passage-replies", {passageSeeds, readResults<passages::FindPassages>}},
};

}  // namespace
}  // namespace wellenwerk::fuzz
