#pragma once

#include "wellenwerk/passages/annotation.hpp"
#include "wellenwerk/support/job.hpp"

namespace wellenwerk::passages {

struct NameTake {
    static constexpr const char* name = "nameTake";
    static constexpr const char* summary = "finds a free name for the files of an annotator's take";
    static constexpr Place place = Place::Program;
    static constexpr std::array params{
        field::outPath("folder", "where the take goes; it is made").required(),
        field::text("words", "the piece and the performer, or a played file's name").list(),
        field::flag("live", "it has a sound file of its own"),
    };
    WELLENWERK_ENUM(Id, params, Folder, Words, Live);
    static constexpr std::array results{field::text("stem", "the path of its files, without .txt and .wav")};
    WELLENWERK_ENUM(Result, results, Stem);

    static void run(JobCall& call) {
        call.results[Stem] =
            freeStem(call[Folder].text(), joinedName(call[Words].texts), call[Live].number() > 0);
    }
};

struct FindMarks {
    static constexpr const char* name = "findMarks";
    static constexpr const char* summary = "finds the marks that belong to a recording";
    static constexpr Place place = Place::Program;
    static constexpr std::array params{
        field::inPath("source", "the recording").required(),
        field::outPath("folder", "the annotator's output folder, whose latest marks come first"),
        field::flag("beside", "a .txt file beside the recording comes before those"),
    };
    WELLENWERK_ENUM(Id, params, Source, Folder, Beside);
    static constexpr std::array results{field::text("marks", "their file")};
    WELLENWERK_ENUM(Result, results, Marks);

    static void run(JobCall& call) {
        const std::string source = call[Source].text();
        const MarksFile found = findMarks(call[Folder].text(), source, call[Beside].number() > 0);
        if (found.count == 0)
            throw std::runtime_error("there are no marks for '" + source +
                                     "', beside it or in the output folder");
        call.results[Marks] = found.path;
    }
};

}  // namespace wellenwerk::passages
