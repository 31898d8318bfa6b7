// Lets a host that links no sound file library read any sound file.
#include <iostream>

#include "command.hpp"
#include "progress.hpp"
#include "sound_file.hpp"

namespace wellenwerk::cli {
namespace {

void decode(const std::string& path) {
    constexpr std::int64_t kPiece = 1 << 12;
    SoundReader reader(path);
    std::cout << reader.sampleRate() << ' ' << reader.channels() << '\n';
    std::vector<float> piece(static_cast<std::size_t>(kPiece * reader.channels()));
    double done = 0;
    while (const std::int64_t frames = reader.read(piece.data(), kPiece)) {
        std::cout.write(reinterpret_cast<const char*>(piece.data()), frames * reader.channels() * 4);
        done += static_cast<double>(frames);
        reportProgress(done / static_cast<double>(reader.frames()));
    }
}

Action declare(Options& options) {
    auto path = std::make_shared<std::string>();
    options.add("FILE", *path, "A sound file").required();
    options.footer =
        "Prints a line with the sample rate and the channel count, then interleaved 32-bit floats.";
    return [path] { decode(*path); };
}

const Registration registration("decode", "Print a sound file's samples, for other programs", declare);

}  // namespace
}  // namespace wellenwerk::cli
