#pragma once

#include "wellenwerk/passages/annotation_jobs.hpp"
#include "wellenwerk/support/job.hpp"

namespace wellenwerk::passages {

struct FindPassages {
    static constexpr const char* name = "findPassages";
    static constexpr const char* summary = "finds marked passages in other recordings";
    static constexpr Place place = Place::Program;
    struct Column {
        static constexpr std::array params{
            field::number("mark", "",
                          "the row of its marked passage, from 0; a marked passage names its own"),
            field::text("label", "the mark's"),
            field::text("file", "the recording"),
            field::number("start", "s", "in the recording"),
            field::number("end", "s", "in the recording"),
            field::number("score", "", "from 0 to 1"),
            field::number("transposition", "semitones", "against the mark"),
            field::number("sampleRate", "Hz", "the recording's"),
            field::number("numChannels", "", "the recording's"),
            field::text("clip", "its own file, if one was written"),
            field::number("timeMap", "s", "times from its start, for evenly spaced places in the mark")
                .list(),
            field::number("number", "", "the mark's place among those given, from 1"),
        };
        WELLENWERK_ENUM(Id, params, Mark, Label, File, Start, End, Score, Transposition, SampleRate,
                        NumChannels, Clip, TimeMap, Number);
    };
    static constexpr std::array params{
        field::inPath("targets", "sound files to search, or folders of them").list(),
        field::inPath("source", "the recording that the marks belong to").required(),
        field::inPath("marks", "a label file (start, end and label), or a WAV with cue marks"),
        field::text("mark", "one more mark, as START:END:LABEL in seconds").list(),
        field::number("preRoll", 5, 0, 3600, "s", "how far a point mark reaches back"),
        field::number("postRoll", 2, 0, 3600, "s", "how far a point mark reaches on"),
        field::number("threshold", 0.5f, 0, 1, "", "the least score of a match"),
        field::flag("repeats", "also search the source, for its own repeats"),
        field::flag("transpose", "also search up to six semitones higher and lower"),
        field::outPath("clips", "write RECORDING-LABEL-N.wav into this folder, never over a file"),
        field::outPath("labels", "write RECORDING-labels-N.txt, for Audacity, into this folder"),
        field::number("threads", 0, 0, 1024, "", "how many cores to use; 0 is all").whole(),
        field::flag("noCache", "neither read nor write the cache"),
        field::number("maxTempo", 2, 1, 4, "", "how many times faster or slower a match may be on the whole"),
        field::number("maxWarp", field::kUnset, 1, 4, "",
                      "the same from moment to moment: 3, or maxTempo if that is more"),
        field::number("frameRate", field::kUnset, 1, 768000, "Hz",
                      "frames per second, for marks in timecode or frames"),
    };
    WELLENWERK_ENUM(Id, params, Targets, Source, Marks, Mark, PreRoll, PostRoll, Threshold, Repeats,
                    Transpose, Clips, Labels, Threads, NoCache, MaxTempo, MaxWarp, FrameRate);
    static constexpr std::array results{
        field::rows("passages", Column::params, "each marked passage, followed by its matches"),
        field::text("problems", "the marks and targets that could not be used").list(),
    };
    WELLENWERK_ENUM(Result, results, Passages, Problems);
};

inline constexpr auto jobs = jobTypesOf<FindPassages, NameTake, FindMarks>;

}  // namespace wellenwerk::passages
