// Commands with a name of their own: `/b_gen BUFFER COMMAND REPORT ...`. Each returns when its job is over.
#include "all_jobs.hpp"
#include "report.hpp"
#include "wellenwerk/directivity/layout.hpp"

namespace wellenwerk::sc {
namespace {

/// One run of a command. Its job gets BUFFER as the first input, or gives it its samples.
struct Named {
    const World& world;
    SndBuf& buffer;
    sc_msg_iter& arguments;
    const char* owner;
    std::shared_ptr<Task> task = std::make_shared<Task>();

    Values run(const char* name, Values inputs) {
        task->job = &findJob(name);
        task->call.inputs = std::move(inputs);
        task->fillsSubject = task->job->results[0].hasSamples();
        if (!task->fillsSubject)
            task->buffers[0] = static_cast<int>(&buffer - world.mSndBufsNonRealTimeMirror);
        return await(world, buffer, task, owner);
    }
    double whole(int otherwise, int least, int most) {
        return std::clamp(arguments.geti(otherwise), least, most);
    }
    double number(float otherwise) { return std::fmax(std::fmin(arguments.getf(otherwise), kHuge), -kHuge); }
};

Numbers joined(const Values& values) {
    Numbers all;
    for (const Value& value : values) all.insert(all.end(), value.numbers.begin(), value.numbers.end());
    return all;
}

/// SOURCE PATH SIZES... then pairs of a setting's number and its value. PATH is the file that the buffer
/// SOURCE was read from, or empty. Results: the count of wavesets, then the new sizes.
Numbers fillWavesets(Named& c) {
    constexpr int kFirstSize = 2, kFirstSetting = 5;
    const int source = c.task->buffers[0] = c.arguments.geti(-1);
    const std::string path = textIn(c.arguments);
    if (!findMirror(c.world, source) && !path.empty())
        throw std::runtime_error("the server cannot read '" + path + "'");
    const Span<const Field> params = findJob("fillWavesets").params;
    Values inputs(params.size());
    inputs[1] = path;
    for (int id = kFirstSize; id < kFirstSetting; ++id) inputs[id] = c.number(params[id].param.initial);
    while (c.arguments.remain() > 0) {
        const int id = c.arguments.geti(-1);
        if (id < 0 || id >= params.size() - kFirstSetting)
            throw std::runtime_error("there is no such setting");
        inputs[kFirstSetting + id] = params[kFirstSetting + id].param.accept(static_cast<float>(c.number(0)));
    }
    return joined(c.run("fillWavesets", inputs));
}

/// PATH. Result: the count of wavesets.
Numbers writeWavesets(Named& c) { return joined(c.run("saveWavesets", {{}, textIn(c.arguments)})); }

/// FIRST COUNT POINTS. Results: the first index, the count, seconds, channels, the boundaries, each wave.
Numbers plotWavesets(Named& c) {
    const Values inputs{{}, c.number(-1), c.number(0), c.whole(0, 1, 1 << 14)};
    Values results = c.run("plotWavesets", inputs);
    const std::vector<Values> waves = std::move(results.back().rows);
    results.insert(results.begin() + 3, static_cast<double>(waves.size()));
    for (const Values& wave : waves) results.push_back(wave[0]);
    return joined(results);
}

/// PATH. Result: the radius.
Numbers readPattern(Named& c) { return joined(c.run("readPattern", {Value(textIn(c.arguments))})); }

/// NAME RADIUS VALUE. Result: the radius.
Numbers buildPattern(Named& c) {
    return joined(
        c.run("buildPattern", {textIn(c.arguments, "saxophone"), c.number(directivity::kDefaultRadius),
                               c.arguments.remain() > 0 ? c.number(0) : Value()}));
}

/// HERTZ ROWS COLUMNS. Results: the radius, then the levels.
Numbers drawBalloon(Named& c) {
    return joined(c.run("drawBalloon", {{}, c.number(1000), c.whole(1, 1, 181), c.whole(1, 1, 360)}));
}

/// FIRST COUNT ZOOM. Results: three numbers for each column.
Numbers drawOverview(Named& c) {
    return joined(
        c.run("drawOverview", {{}, c.whole(0, -1e9, 1e9), c.whole(0, 0, 1 << 14), c.whole(1, 1, 1 << 16)}));
}

/// Results: the number of microphones, then for each its azimuth, elevation, radius and gain.
Numbers counted(Numbers values) {
    values.insert(values.begin(), static_cast<float>(values.size()) / 4);
    return values;
}

/// PATH
Numbers readLayout(Named& c) { return counted(joined(c.run("readLayout", {Value(textIn(c.arguments))}))); }

/// VALUES...
Numbers setLayout(Named& c) {
    Numbers values;
    while (c.arguments.remain() > 0 && values.size() <= std::size_t{4} * directivity::kMaxMicrophones)
        values.push_back(c.arguments.getf());
    if (values.size() < 8 || values.size() % 4 != 0)
        throw std::runtime_error("a layout has four values for each of 2 to 64 microphones");
    advance(c.world, c.buffer, kUntilOver, false);
    std::copy(values.begin(), values.end(),
              replaceStore(c.buffer, static_cast<std::int64_t>(values.size()), c.world.mSampleRate, 4));
    return counted(values);
}

/// PATH. BUFFER is a network, whose sizes and rate stay.
Numbers readNetwork(Named& c) {
    c.task->buffers[0] = static_cast<int>(&c.buffer - c.world.mSndBufsNonRealTimeMirror);
    return joined(c.run("readNetwork", {{}, textIn(c.arguments)}));
}

/// PATH. Result: the count of masses.
Numbers writeNetwork(Named& c) { return joined(c.run("writeNetwork", {{}, textIn(c.arguments)})); }

template <auto Command, const char* Owner>
void named(World* world, SndBuf* buffer, sc_msg_iter* arguments) {
    report(*world, buffer, *arguments, Owner, [&] {
        Named call{*world, *buffer, *arguments, Owner};
        return Command(call);
    });
}

constexpr char kWavesets[] = "WavesetData", kPattern[] = "DirectivityPattern",
               kLayout[] = "DirectivityLayout", kOverview[] = "TurntableOverview", kNet[] = "MassNet";

}  // namespace

void defineNamedCommands() {
    defineBufferCommand("WavesetDataFill", named<fillWavesets, kWavesets>);
    defineBufferCommand("WavesetDataWrite", named<writeWavesets, kWavesets>);
    defineBufferCommand("WavesetDataPlot", named<plotWavesets, kWavesets>);
    defineBufferCommand("DirectivityPatternRead", named<readPattern, kPattern>);
    defineBufferCommand("DirectivityPatternBuild", named<buildPattern, kPattern>);
    defineBufferCommand("DirectivityPatternBalloon", named<drawBalloon, kPattern>);
    defineBufferCommand("DirectivityLayoutRead", named<readLayout, kLayout>);
    defineBufferCommand("DirectivityLayoutSet", named<setLayout, kLayout>);
    defineBufferCommand("MassNetRead", named<readNetwork, kNet>);
    defineBufferCommand("MassNetWrite", named<writeNetwork, kNet>);
    defineBufferCommand(kOverview, named<drawOverview, kOverview>);
}

}  // namespace wellenwerk::sc
