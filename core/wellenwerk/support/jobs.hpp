// The jobs that are no one instrument's own.
#pragma once

#include "wellenwerk/support/job.hpp"

namespace wellenwerk {

struct ReadSound {
    static constexpr const char* name = "readSound";
    static constexpr const char* summary = "decodes a sound file, or a folder of tracks";
    static constexpr Place place = Place::Program;
    static constexpr std::array params{
        field::inPath("path", "a sound file, or a folder whose files are its channels").required(),
        field::number("start", 0, 0, kHuge, "s", "where to begin"),
        field::number("end", field::kUnset, 0, kHuge, "s", "where to stop"),
        field::number("maxFrames", field::kUnset, 1, 1e15f, "frames", "a longer sound is refused"),
    };
    WELLENWERK_ENUM(Id, params, Path, Start, End, MaxFrames);
    static constexpr std::array results{field::sound("sound", "its samples")};
    WELLENWERK_ENUM(Result, results, Sound);
};

inline constexpr auto jobs = jobTypesOf<ReadSound>;

}  // namespace wellenwerk
