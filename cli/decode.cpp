// Lets a host that links no sound file library read any sound file, or a folder of tracks.
#include <cmath>
#include <filesystem>
#include <iostream>

#include "command.hpp"
#include "progress.hpp"
#include "tracks.hpp"

namespace wellenwerk::cli {
namespace {

struct Stretch {
    double start = 0;
    std::optional<double> end, mostFrames;
};

bool hasFrame(const std::string& path, std::int64_t frame) {
    SoundReader reader(path);
    return reader.seek(frame + 1) > frame;
}

void decode(const std::string& path, const std::string& output, const Stretch& stretch) {
    constexpr std::int64_t kPiece = 1 << 12;
    if (stretch.end && *stretch.end < stretch.start) throw UsageError("--end lies before --start");
    TrackReader reader(path);
    const std::int64_t first = std::llround(stretch.start * reader.sampleRate());
    const std::int64_t last = stretch.end ? std::llround(*stretch.end * reader.sampleRate()) : INT64_MAX;
    const std::int64_t most = stretch.mostFrames ? std::llround(*stretch.mostFrames) : INT64_MAX;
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
    std::optional<SoundWriter> writer;
    if (!output.empty()) writer.emplace(output, reader.sampleRate(), reader.channels());
    std::cout << reader.sampleRate() << ' ' << reader.channels() << '\n';
    std::vector<float> piece(static_cast<std::size_t>(kPiece * reader.channels()));
    if (first > 0) reader.seek(first);
    std::int64_t done = first;
    while (const std::int64_t frames = reader.read(piece.data(), std::min(kPiece, last - done))) {
        checkUpTo(done + frames);
        if (writer) {
            writer->write(piece.data(), frames);
        } else {
            std::cout.write(reinterpret_cast<const char*>(piece.data()), frames * reader.channels() * 4);
        }
        done += frames;
        reportProgress(static_cast<double>(done - first) /
                       static_cast<double>(std::min(last, reader.frames()) - first));
    }
    if (!writer) return;
    const double seconds = static_cast<double>(done - first) / reader.sampleRate();
    for (const auto& name : reader.names()) protectInput(name.string(), output, seconds, reader.channels());
    writer->commit();
}

Action declare(Options& options) {
    auto path = std::make_shared<std::string>();
    auto output = std::make_shared<std::string>();
    options.add("FILE", *path, "A sound file, or a folder whose files are its channels").required();
    options.add("-o,--output", *output, "Write the samples into this sound file instead");
    auto stretch = std::make_shared<Stretch>();
    options.add("--start", stretch->start, "Begin at this time (s)").within(0, 1e9);
    options.add("--end", stretch->end, "Stop at this time (s)").within(0, 1e9);
    options.add("--max-frames", stretch->mostFrames, "Refuse a sound of more frames").within(1, 1e15);
    options.footer =
        "Prints a line with the sample rate and the channel count, then interleaved 32-bit floats.";
    return [path, output, stretch] { decode(*path, *output, *stretch); };
}

const Registration registration("decode", "Print a sound file's samples, for other programs", declare);

}  // namespace
}  // namespace wellenwerk::cli
