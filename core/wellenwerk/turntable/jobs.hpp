#pragma once

#include "wellenwerk/support/job.hpp"
#include "wellenwerk/turntable/onsets/analysis.hpp"
#include "wellenwerk/turntable/overview.hpp"

namespace wellenwerk::turntable {

struct FindOnsets {
    static constexpr const char* name = "findOnsets";
    static constexpr const char* summary = "finds the onsets and the tempo of a sound";
    static constexpr Place place = Place::Either;
    static constexpr std::array params{
        field::sound("sound", "what to listen to").required(),
        field::choice("method", 0, onsets::kMethodNames, "how onsets are told"),
        field::number("threshold", 1, onsets::Settings::kLeastThreshold, onsets::Settings::kMostThreshold, "",
                      "higher finds fewer onsets, and lower finds more"),
        field::number("minGap", 0.03f, onsets::Settings::kLeastGap, onsets::Settings::kMostGap, "s",
                      "the least time between onsets"),
        field::flag("noCache", "neither read nor write the cache"),
    };
    WELLENWERK_ENUM(Id, params, Sound, Method, Threshold, MinGap, NoCache);
    static constexpr std::array results{
        field::number("times", "s", "the onsets").list(),
        field::number("duration", "s", "the sound's length"),
        field::number("tempo", "bpm", "0 if there is no steady beat"),
        field::number("firstBeat", "s", "the grid's earliest beat"),
    };
    WELLENWERK_ENUM(Result, results, Times, Duration, Tempo, FirstBeat);

    static void run(JobCall& call) {
        const onsets::Settings settings{static_cast<onsets::Method>(static_cast<int>(call[Method].number())),
                                        call[Threshold].number(), call[MinGap].number()};
        const onsets::Findings found =
            onsets::findOnsets(call.recording(Sound), settings, call[NoCache].number() == 0,
                               [&](double part) { call.report(part); });
        call.results = {found.times, found.duration, found.tempo, found.firstBeat};
    }
};

struct WriteSlices {
    static constexpr const char* name = "writeSlices";
    static constexpr const char* summary = "writes a sound from each time to the next into a file of its own";
    static constexpr Place place = Place::Program;
    static constexpr std::array params{
        field::sound("sound", "what to cut").required(),
        field::number("times", field::kUnset, 0, kHuge, "s", "where the slices begin").list(),
        field::outPath("folder", "write NAME-001.wav and so on into this folder, never over a file")
            .required(),
        field::text("name", "the NAME of the slices, if not that of the sound's file"),
    };
    WELLENWERK_ENUM(Id, params, Sound, Times, Folder, Name);
    static constexpr std::array results{field::text("files", "the slices").list()};
    WELLENWERK_ENUM(Result, results, Files);
};

struct DrawOverview {
    static constexpr const char* name = "drawOverview";
    static constexpr const char* summary = "summarises a sound in columns, for the picture of a record";
    static constexpr Place place = Place::Host;
    static constexpr bool readsInPlace = true;
    static constexpr std::array params{
        field::sound("sound", "the record").required(),
        field::number("first", 0, -kHuge, kHuge, "", "the first column").whole(),
        field::number("count", 336, 0, 1 << 14, "columns", "how many").whole(),
        field::number("zoom", 1, 1, 1 << 16, "", "a column is so many times 5 ms").whole(),
    };
    WELLENWERK_ENUM(Id, params, Sound, First, Count, Zoom);
    static constexpr std::array results{
        field::number("columns", "", "for each: its minimum, its maximum and its colour as 0xRRGGBB").list()};
    WELLENWERK_ENUM(Result, results, Columns);

    static void run(JobCall& call) {
        const auto first = static_cast<std::int64_t>(call[First].number());
        const auto zoom = static_cast<int>(call[Zoom].number());
        const auto byte = [](float part) { return std::round(std::clamp(part, 0.0F, 1.0F) * 255); };
        std::vector<overview::Slice> slices(static_cast<std::size_t>(zoom));
        std::vector<double>& columns = call.results[Columns].numbers;
        for (int i = 0; i < call[Count].number(); ++i) {
            overview::summarise(call[Sound].storage, (first + i) * zoom, {slices.data(), zoom});
            const overview::Slice column = overview::merged({slices.data(), zoom});
            const auto [red, green, blue] = overview::colourOf(overview::brightness(column));
            columns.insert(columns.end(), {column.minimum, column.maximum,
                                           byte(red) * 65536 + byte(green) * 256 + byte(blue)});
        }
    }
};

inline constexpr auto jobs = jobTypesOf<FindOnsets, WriteSlices, DrawOverview>;

}  // namespace wellenwerk::turntable
