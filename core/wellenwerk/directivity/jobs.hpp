#pragma once

#include "wellenwerk/directivity/balloon.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"
#include "wellenwerk/support/job.hpp"

namespace wellenwerk::directivity {

struct ReadLayout {
    static constexpr const char* name = "readLayout";
    static constexpr const char* summary = "reads where the microphones stand";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::inPath("path", "a table, or a layout of the IEM plug-ins").required()};
    WELLENWERK_ENUM(Id, params, Path);
    static constexpr std::array results{
        field::store("layout", Holds::Table, "four channels, with a frame for each microphone"),
        field::number("positions", "", "for each: azimuth, elevation, radius and gain").list(),
    };
    WELLENWERK_ENUM(Result, results, Layout, Positions);

    /// In the catalogue, which has the JSON library.
    static void run(JobCall& call);
};

inline constexpr std::array kPatternResults{
    field::store("pattern", Holds::Pattern, "made for the host's sample rate"),
    field::number("radius", "m", "the distance at which it holds"),
};

inline Values patternResults(PatternWords words, double sampleRate) {
    const double radius = PatternStore(words).radius();
    return {{std::move(words), 1, sampleRate}, radius};
}

struct ReadPattern {
    static constexpr const char* name = "readPattern";
    static constexpr const char* summary = "makes a pattern of a table";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{field::inPath("path", "the pattern's file").required()};
    WELLENWERK_ENUM(Id, params, Path);
    static constexpr auto results = kPatternResults;
    WELLENWERK_ENUM(Result, results, Pattern, Radius);

    static void run(JobCall& call) {
        const PatternFile file = PatternFile::read(call[Path].text());
        for (const std::string& warning : file.warnings) call.warn(warning);
        call.results = patternResults(
            makePattern(file.pattern, call.sampleRate, &call.isCancelled, &call.progress), call.sampleRate);
    }
};

struct BuildPattern {
    static constexpr const char* name = "buildPattern";
    static constexpr const char* summary = "makes one of the built-in patterns";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::text("source", kBuiltInNames).required(),
        field::number("radius", kDefaultRadius, 0.001f, 1000, "m", "the distance at which it holds"),
        field::number("amount", field::kUnset, -kHuge, kHuge, "",
                      "the shape of firstorder, or the piston's diameter"),
    };
    WELLENWERK_ENUM(Id, params, Source, Radius, Amount);
    static constexpr auto results = kPatternResults;

    static void run(JobCall& call) {
        std::optional<float> amount;
        if (call[Amount].isGiven()) amount = call[Amount].number();
        const auto radius = static_cast<float>(call[Radius].number());
        call.results = patternResults(makeBuiltIn(call[Source].text(), amount, radius, call.sampleRate),
                                      call.sampleRate);
    }
};

struct DrawBalloon {
    static constexpr const char* name = "drawBalloon";
    static constexpr const char* summary = "gives a pattern's level in each direction";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::store("pattern", Holds::Pattern, "the pattern").required(),
        field::number("freq", 1000, -kHuge, kHuge, "Hz", "that of the tone"),
        field::number("rows", 19, 1, 181, "", "from elevation -90 to 90").whole(),
        field::number("columns", 36, 1, 360, "", "from azimuth -180, once around").whole(),
    };
    WELLENWERK_ENUM(Id, params, Pattern, Freq, Rows, Columns);
    static constexpr std::array results{kPatternResults[ReadPattern::Radius],
                                        field::number("levels", "dB", "row by row").list()};
    WELLENWERK_ENUM(Result, results, Radius, Levels);

    static void run(JobCall& call) {
        const PatternStore store(call[Pattern].storage.words(), call[Pattern].storage.frames);
        if (!store.isValid()) throw std::runtime_error("the Buffer holds no pattern");
        const auto rows = static_cast<int>(call[Rows].number()),
                   columns = static_cast<int>(call[Columns].number());
        std::vector<float> levels(static_cast<std::size_t>(rows) * columns);
        Balloon(store, call[Freq].number()).draw(rows, columns, levels.data());
        call.results = {store.radius(), levels};
    }
};

struct Calibrate {
    static constexpr const char* name = "calibrate";
    static constexpr const char* summary = "finds the microphones' gains from pink noise";
    static constexpr Place place = Place::Program;
    static constexpr std::array params{
        field::inPath("takes", "pink noise: a multichannel file, or a folder of mono files")
            .list()
            .required(),
        field::text("microphones", "once for each take: those it covers, as in 1-3,7, or all").list(),
    };
    WELLENWERK_ENUM(Id, params, Takes, Microphones);
    static constexpr std::array results{
        field::number("gains", "", "a factor for each microphone, which brings its level to the mean").list(),
        field::number("levels", "dB", "each one's level from 200 to 500 Hz").list(),
    };
    WELLENWERK_ENUM(Result, results, Gains, Levels);
};

inline constexpr auto jobs = jobTypesOf<ReadLayout, ReadPattern, BuildPattern, DrawBalloon, Calibrate>;

}  // namespace wellenwerk::directivity
