// `wellenwerk passages find`: the marked passages of one recording, in others.
#include "../command.hpp"
#include "../warning.hpp"
#include "search.hpp"

namespace wellenwerk::cli {
namespace {

std::vector<LabelledMark> marksOf(const SearchRequest& request) {
    std::vector<LabelledMark> marks;
    if (!request.labelFile.empty()) {
        int known = 0;
        const auto sampleRate = [&] {
            return known = known > 0 ? known : SoundReader(request.source).sampleRate();
        };
        const LabelFile file(request.labelFile, {sampleRate, request.frameRate.value_or(0)});
        for (const std::string& warning : file.warnings()) warn(warning);
        marks = file.marks();
    }
    for (const std::string& typed : request.typedMarks) marks.push_back(parseMark(typed, marks.size() + 1));
    return marks;
}

/// The last problem ends the program with status 1.
void failOn(const std::vector<std::string>& problems) {
    if (problems.empty()) return;
    std::cout.flush();
    for (std::size_t i = 0; i + 1 < problems.size(); ++i) std::cerr << "wellenwerk: " << problems[i] << '\n';
    throw std::runtime_error(problems.back());
}

void run(SearchRequest request) {
    if (request.labelFile.empty() && request.typedMarks.empty()) throw UsageError("--marks is required");
    if (request.targets.empty() && !request.wantsRepeats)
        throw UsageError("name a TARGET to search, or use --repeats");
    if (request.wantsCsv && request.wantsReport) throw UsageError("use --csv or --report, not both");
    request.options.transpositions = request.transposes ? 6 : 0;
    // A tighter alignment would force a freer performance into the limit, where it should be left out.
    passages::SearchOptions& options = request.options;
    options.maxSlope = request.maxWarp.value_or(std::max<double>(options.maxWarp, options.maxTempo));
    options.maxWarp = std::max(options.maxWarp, static_cast<int>(std::ceil(options.maxSlope)));
    const std::vector<LabelledMark> marks = marksOf(request);
    makeFolder(request.clipFolder);
    makeFolder(request.labelFolder);
    Search search(request);
    try {
        search.run(marks);
    } catch (const NoMarks&) {
        if (request.wantsReport) failOn(search.problems);
    }
    search.save();
    if (request.wantsReport) return printReport(search.findings, search.problems);
    (request.wantsCsv ? printCsv : printTable)(search.findings);
    failOn(search.problems);
}

Action declare(Options& options) {
    const auto request = std::make_shared<SearchRequest>();
    options.add("TARGET", request->targets, "sound files to search, or folders of them");
    options.add("--source", request->source, "the recording that the marks belong to").required();
    options.add("--marks", request->labelFile,
                "a label file (start, end and label), or a WAV with cue marks");
    options.add("--mark", request->typedMarks, "one more mark, as START:END:LABEL in seconds");
    options.add("--pre-roll,--preroll", request->preRoll, "how far a point mark reaches back (s)")
        .within(0, 3600);
    options.add("--post-roll,--postroll", request->postRoll, "how far a point mark reaches on (s)")
        .within(0, 3600);
    options.add("--threshold", request->options.threshold, "the least score of a match").within(0, 1);
    options.add("--repeats", request->wantsRepeats, "also search the source, for its own repeats");
    options.add("--transpose", request->transposes, "also search up to six semitones higher and lower");
    options.add("--clips", request->clipFolder,
                "write RECORDING-LABEL-N.wav into this folder, never over a file");
    options.add("--labels", request->labelFolder,
                "write RECORDING-labels-N.txt, for Audacity, into this folder");
    options.add("--csv", request->wantsCsv, "print label,file,start,end,score");
    options.add("--report", request->wantsReport,
                "print all about marks, matches and problems, for programs");
    options.add("--threads", request->options.threads, "how many cores to use; 0 is all").within(0, 1024);
    options.add("--no-cache", request->skipsCache, "neither read nor write the cache");
    options
        .add("--max-tempo", request->options.maxTempo,
             "how many times faster or slower a match may be on the whole")
        .within(1, 4);
    options
        .add("--max-warp", request->maxWarp,
             "the same from moment to moment: 3, or --max-tempo if that is more")
        .within(1, 4);
    options.add("--frame-rate", request->frameRate, "frames per second, for marks in timecode or frames")
        .within(1, 768000);
    options.footer =
        "A target or a mark that cannot be used is named, the rest are searched, and the exit status is 1. "
        "With --report it gets a line of its own, and the status is 0. A malformed label file is refused "
        "whole.";
    return [request] { run(*request); };
}

const Registration kPassages("passages", "Find the same music in other performances");
const Registration kFind("passages find", "Find marked passages in other recordings", declare);

}  // namespace
}  // namespace wellenwerk::cli
