// What the program reads of a sound file before a library decodes it.
#include "cli/sound/container.hpp"

#include <cmath>

#include "target.hpp"

namespace wellenwerk::fuzz {
namespace {

using namespace std::string_literals;

Seeds containerSeeds() {
    const std::string sound(16, '\x11'), format = "fmt \x10\0\0\0\1\0\1\0\x80\xBB\0\0\0\x77\1\0\2\0\x10\0"s;
    const std::string wave = "RIFF\x34\0\0\0WAVE"s + format + "data\x10\0\0\0"s + sound, guid(12, '\xF3');
    const auto page = [&](char flags) {
        return "OggS\0"s + flags + std::string(20, '\0') + "\1\x10" + sound;
    };
    const auto wide = [](char size) { return size + std::string(7, '\0'); };
    const std::string flac = "fLaC\x80\0\0\x22"s + std::string(34, '\1') + sound;
    return {wave,
            wave + wave,
            wave + sound,
            "RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0"s + wide(88) + wide(16) + std::string(12, '\0') + format +
                "data\xFF\xFF\xFF\xFF" + sound,
            "riff" + guid + wide(80) + "wave" + guid + "data" + guid + wide(40) + sound,
            "FORM\0\0\0\x24"s + "AIFFSSND\0\0\0\x18"s + std::string(8, '\0') + sound,
            "caff\0\1\0\0data\0\0\0\0\0\0\0\x14\0\0\0\0"s + sound,
            ".snd\0\0\0\x18\0\0\0\x10\0\0\0\3\0\0\xBB\x80\0\0\0\1"s + sound,
            page(2) + page(4) + page(2) + page(4),
            flac,
            "ID3\3\0\0\0\0\0\2ab"s + flac,
            "\xFF\xFB\x90\0"s + sound};
}

void inspectContainer(const std::string& input) {
    cli::FileBytes file(fileWith("sound", input));
    const cli::Container container = cli::inspect(file);
    require(!container.parts.empty(), "there is a part to decode");
    for (const cli::Part& part : container.parts)
        require(part.from >= 0 && part.from <= part.to && part.to <= file.size(),
                "a part lies within the file");
    require(std::isfinite(container.statedShare) && container.statedShare > 0, "the stated share is a ratio");
    require(container.statedFrames >= 0, "the stated frames are a count");
}

const Registration kContainerTarget("sound-container", {containerSeeds, inspectContainer});

}  // namespace
}  // namespace wellenwerk::fuzz
