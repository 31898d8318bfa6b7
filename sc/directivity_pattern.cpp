// Buffer commands that make and draw a directivity pattern: `/b_gen PATTERN COMMAND REPORT ...`.
#include "jobs.hpp"
#include "stores.hpp"
#include "wellenwerk/directivity/balloon.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"

#include "server.hpp"

namespace wellenwerk::sc {
namespace {

using namespace directivity;
constexpr char kOwner[] = "DirectivityPattern";

/// Results: the radius.
Results install(const World& world, SndBuf& buffer, const PatternWords& words) {
    Results results{PatternStore(words).radius()};
    std::copy(words.begin(), words.end(),
              replaceStore(buffer, static_cast<std::int64_t>(words.size()), world.mSampleRate));
    return results;
}

/// PATH
Results readFile(const World& world, SndBuf& buffer, sc_msg_iter& arguments) {
    const PatternFile file = PatternFile::read(arguments.gets(""));
    for (const std::string& warning : file.warnings) Print("WARNING: %s: %s\n", kOwner, warning.c_str());
    return install(world, buffer, makePattern(file.pattern, world.mSampleRate));
}

/// NAME RADIUS VALUE
Results build(const World& world, SndBuf& buffer, sc_msg_iter& arguments) {
    const std::string name = arguments.gets("saxophone");
    const float radius = arguments.getf(kDefaultRadius);
    const auto value = arguments.remain() > 0 ? std::optional(arguments.getf()) : std::nullopt;
    return install(world, buffer, makeBuiltIn(name, value, radius, world.mSampleRate));
}

/// HERTZ ROWS COLUMNS. Results: the radius, then the levels of Balloon::draw.
Results drawBalloon(const World&, SndBuf& buffer, sc_msg_iter& arguments) {
    const PatternStore store(buffer.data, buffer.samples);
    if (!store.isValid()) throw std::runtime_error("the Buffer holds no pattern");
    Balloon balloon(store, arguments.getf(1000));
    const int rows = std::clamp(arguments.geti(1), 1, 181), columns = std::clamp(arguments.geti(1), 1, 360);
    Results results(1 + rows * columns, store.radius());
    balloon.draw(rows, columns, &results[1]);
    return results;
}

}  // namespace

void defineDirectivityPattern() {
    defineBufferCommand("DirectivityPatternRead", runJob<readFile, kOwner>);
    defineBufferCommand("DirectivityPatternBuild", runJob<build, kOwner>);
    defineBufferCommand("DirectivityPatternBalloon", runJob<drawBalloon, kOwner>);
}

}  // namespace wellenwerk::sc
