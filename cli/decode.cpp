// `wellenwerk decode` and the work of readSound: any sound file, or a folder of tracks.
#include <cmath>
#include <filesystem>
#include <iostream>

#include "jobs.hpp"
#include "replies.hpp"
#include "tracks.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk::cli {
namespace {

bool hasFrame(const std::string& path, std::int64_t frame) {
    SoundReader reader(path);
    return reader.seek(frame + 1) > frame;
}

void read(JobCall& call) {
    const std::string path = call[ReadSound::Path].text();
    const double start = call[ReadSound::Start].number();
    const Value &stop = call[ReadSound::End], &room = call[ReadSound::MaxFrames];
    if (stop.number(start) < start) throw UsageError("--end lies before --start");
    TrackReader reader(path);
    const std::int64_t first = std::llround(start * reader.sampleRate());
    const std::int64_t last = stop.isGiven() ? std::llround(stop.number() * reader.sampleRate()) : INT64_MAX;
    const std::int64_t most = room.isGiven() ? std::llround(room.number()) : INT64_MAX;
    const auto checkUpTo = [&](std::int64_t end) {
        if (end - first <= most) return;
        throw std::runtime_error("'" + path + "' is too long: there is room for " + std::to_string(most) +
                                 " frames, which is " + std::to_string(most / reader.sampleRate() / 60) +
                                 " minutes at its rate");
    };
    // Before the host has taken memory for it. A pipe can be read only once.
    if (std::filesystem::is_regular_file(path) && std::min(last, reader.frames()) - first > most &&
        reader.frames() < INT64_MAX && hasFrame(path, first + most))
        checkUpTo(last);
    const auto play = [&](const Recording::Listener& listener) {
        constexpr std::int64_t kPiece = 1 << 12;
        std::vector<float> piece(static_cast<std::size_t>(kPiece * reader.channels()));
        if (first > 0) reader.seek(first);
        std::int64_t done = first;
        while (const std::int64_t frames = reader.read(piece.data(), std::min(kPiece, last - done))) {
            done += frames;
            checkUpTo(done);
            listener(piece.data(), static_cast<int>(frames));
            call.report(static_cast<double>(done - first) /
                        static_cast<double>(std::min(last, reader.frames()) - first));
        }
    };
    call.give(ReadSound::Sound, {static_cast<double>(reader.sampleRate()), reader.channels(), play});
}

void decode(Values inputs, const std::string& output) {
    JobCall call;
    call.inputs = std::move(inputs);
    call.saveSound = [&](const Recording& sound) {
        const auto print = [&](const Recording::Listener& listener) {
            if (!replies.isJson) std::cout << std::lround(sound.sampleRate) << ' ' << sound.channels << '\n';
            sound.play(listener);
        };
        const Destination to{output, output.empty() && !replies.isJson};
        return saveSound({sound.sampleRate, sound.channels, print}, to, call[ReadSound::Path].texts);
    };
    runHere(jobTypeOf<ReadSound>, call);
    answer(ReadSound::results, call.results);
}

Action declareDecode(Options& options) {
    const auto given = std::make_shared<JobOptions>(jobTypeOf<ReadSound>);
    const auto output = std::make_shared<std::string>();
    given->add(options, ReadSound::Path, "FILE");
    options.add("-o,--output", *output, "write the samples into this sound file instead");
    given->addFrom(options, ReadSound::Start);
    options.footer =
        "Prints a line with the sample rate and the channel count, then interleaved 32-bit floats.";
    return [given, output] { decode(given->inputs(), *output); };
}

const Work kReading(jobTypeOf<ReadSound>, read);
const Registration kDecode("decode", "Print a sound file's samples, for other programs", declareDecode);

}  // namespace
}  // namespace wellenwerk::cli
