// Lets a host that links no sound file library read any sound file, or a folder of tracks.
#include <iostream>

#include "command.hpp"
#include "progress.hpp"
#include "tracks.hpp"

namespace wellenwerk::cli {
namespace {

void decode(const std::string& path, const std::string& output) {
    constexpr std::int64_t kPiece = 1 << 12;
    TrackReader reader(path);
    std::optional<SoundWriter> writer;
    if (!output.empty()) writer.emplace(output, reader.sampleRate(), reader.channels());
    std::cout << reader.sampleRate() << ' ' << reader.channels() << '\n';
    std::vector<float> piece(static_cast<std::size_t>(kPiece * reader.channels()));
    double done = 0;
    while (const std::int64_t frames = reader.read(piece.data(), kPiece)) {
        if (writer) {
            writer->write(piece.data(), frames);
        } else {
            std::cout.write(reinterpret_cast<const char*>(piece.data()), frames * reader.channels() * 4);
        }
        done += static_cast<double>(frames);
        reportProgress(done / static_cast<double>(reader.frames()));
    }
    if (writer) writer->commit();
}

Action declare(Options& options) {
    auto path = std::make_shared<std::string>();
    auto output = std::make_shared<std::string>();
    options.add("FILE", *path, "A sound file, or a folder whose files are its channels").required();
    options.add("-o,--output", *output, "Write the samples into this sound file instead");
    options.footer =
        "Prints a line with the sample rate and the channel count, then interleaved 32-bit floats.";
    return [path, output] { decode(*path, *output); };
}

const Registration registration("decode", "Print a sound file's samples, for other programs", declare);

}  // namespace
}  // namespace wellenwerk::cli
