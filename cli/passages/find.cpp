// `wellenwerk passages find`: the marked passages of one recording, in others.
#include <future>

#include "../command.hpp"
#include "analysis.hpp"
#include "library.hpp"
#include "progress_bar.hpp"
#include "wellenwerk/passages/search.hpp"

namespace wellenwerk::cli {
namespace {

struct Request {
    std::string source, labelFile, clipFolder, labelFolder;
    std::vector<std::string> targets, typedMarks;
    passages::SearchOptions options;
    double preRoll = 5, postRoll = 2;
    bool wantsCsv = false, wantsReport = false, wantsRepeats = false, transposes = false, skipsCache = false;
};

std::vector<LabelledMark> marksOf(const Request& request) {
    std::vector<LabelledMark> marks;
    if (!request.labelFile.empty()) marks = LabelFile(request.labelFile).marks();
    for (const std::string& typed : request.typedMarks) marks.push_back(parseMark(typed, marks.size() + 1));
    return marks;
}

Passage passageOf(const passages::Match& match, const Passage& marked, const std::string& file,
                  const Analysis& target) {
    Passage passage{
        file, match.start, match.end, match.score, match.transposition, target.sampleRate, target.channels,
        {0},  ""};
    const double length = marked.end - marked.start;
    const int steps = static_cast<int>(std::clamp(length * 10, 2.0, 2000.0));
    for (int i = 1; i < steps; ++i) {
        const double time =
            std::min(match.toTarget(marked.start + length * i / steps), match.end) - match.start;
        passage.map.push_back(std::max(time, passage.map.back()));
    }
    passage.map.push_back(match.end - match.start);
    return passage;
}

struct NoMarks : std::exception {};

/// Whatever goes wrong with one mark or one target is a problem, and the others are still searched.
class Search {
public:
    explicit Search(const Request& request)
        : request_(request), library_(request.source, request.clipFolder, problems) {}

    void run(const std::vector<LabelledMark>& marks) {
        for (const LabelledMark& mark : marks) library_.knowLabel(mark.label);
        if (request_.wantsRepeats) library_.add(request_.source);
        for (const std::string& target : request_.targets) library_.add(target);
        const std::vector<std::string>& files = library_.files();
        std::vector<double> weights{weightOf(request_.source)};
        for (const std::string& file : files) weights.push_back(weightOf(file));
        ProgressBar bar(weights);

        // The source is job 0. A target is analysed meanwhile, and then waits for it.
        std::vector<Outcome> outcomes(files.size());
        std::packaged_task<void()> readSource([&] {
            source_ = analyse(request_.source, !request_.skipsCache, [&](double part) { bar.set(0, part); });
            bar.set(0, 1);
            accept(marks);
        });
        sourceIsRead_ = readSource.get_future();
        passages::inParallel(static_cast<int>(weights.size()), request_.options.threads, [&](int job) {
            if (job > 0)
                return searchFile(job - 1, outcomes[job - 1], [&](double part) { bar.set(job, part); });
            readSource();
            std::shared_future(sourceIsRead_).get();
        });
        for (Outcome& outcome : outcomes) {
            if (!outcome.problem.empty()) problems.push_back(outcome.problem);
            for (auto& [mark, match] : outcome.matches) findings[mark].matches.push_back(std::move(match));
        }
    }

    /// It ends at the first file that cannot be written, since a full disk would refuse them all.
    void save() {
        bool isRefused = false;
        const auto attempt = [&](const auto& write) {
            try {
                if (!isRefused) write();
            } catch (const std::runtime_error& error) {
                isRefused = dynamic_cast<const WriteError*>(&error) != nullptr;
                if (problems.empty() || problems.back() != error.what()) problems.emplace_back(error.what());
            }
        };
        if (!request_.labelFolder.empty()) attempt([&] { writeLabels(request_.labelFolder, findings); });
        if (request_.clipFolder.empty()) return;
        for (Finding& finding : findings) {
            attempt([&] { writeClip(request_.clipFolder, finding.label, finding.marked); });
            for (Passage& match : finding.matches)
                attempt([&] { writeClip(request_.clipFolder, finding.label, match); });
        }
    }

    std::vector<Finding> findings;
    std::vector<std::string> problems;

private:
    struct Outcome {
        std::vector<std::pair<std::size_t, Passage>> matches;
        std::string problem;
    };

    static double weightOf(const std::string& file) {
        std::error_code error;
        const std::uintmax_t size = std::filesystem::file_size(file, error);
        return error ? 1 : 1 + static_cast<double>(size);
    }

    /// Throws if no mark is left to search for.
    void accept(const std::vector<LabelledMark>& marks) {
        const double duration = source_.features.duration;
        for (std::size_t i = 0; i < marks.size(); ++i) {
            const LabelledMark& given = marks[i];
            const bool isPoint = given.end - given.start < 1e-3;
            const passages::Mark mark{std::max(0.0, given.start - (isPoint ? request_.preRoll : 0)),
                                      std::min(duration, given.end + (isPoint ? request_.postRoll : 0))};
            const std::string subject =
                "the mark " + TableText::quoted(given.label) + " at " + fixed(given.start, 2) + " s ";
            if (mark.start >= duration || given.start > duration + 0.25) {
                problems.push_back(subject + "lies past the end of '" + request_.source + "', which lasts " +
                                   fixed(duration, 2) + " s");
            } else if (mark.end <= 0 && given.start < 0) {
                problems.push_back(subject + "lies before the start of '" + request_.source + "'");
            } else if (mark.end - mark.start < 0.1) {
                problems.push_back(subject + "is too short: a passage needs a tenth of a second");
            } else if (passages::isSilent(source_.features, mark)) {
                problems.push_back(subject + "is silent, or holds only steady noise");
            } else {
                marks_.push_back(mark);
                findings.push_back({i + 1,
                                    given.label,
                                    {request_.source,
                                     mark.start,
                                     mark.end,
                                     1,
                                     0,
                                     source_.sampleRate,
                                     source_.channels,
                                     {0, mark.end - mark.start},
                                     ""},
                                    {}});
            }
        }
        if (findings.empty()) throw NoMarks();
    }

    template <class OnProgress>
    void searchFile(std::size_t index, Outcome& outcome, const OnProgress& onProgress) const {
        const std::string& file = library_.files()[index];
        passages::SearchOptions options = request_.options;
        options.isSource = library_.isSource(file);
        if (options.threads > 0 || library_.files().size() - index > std::thread::hardware_concurrency())
            options.threads = 1;
        Analysis own;
        try {
            if (!options.isSource)
                own = analyse(file, !request_.skipsCache, [&](double part) { onProgress(part / 2); });
        } catch (const std::runtime_error& error) {
            outcome.problem = error.what();
            return onProgress(1);
        }
        std::shared_future(sourceIsRead_).get();
        const Analysis& target = options.isSource ? source_ : own;
        const auto found =
            passages::search(source_.features, marks_, target.features, options, [&](double part) {
                onProgress((1 + part) / 2);
                return true;
            });
        for (std::size_t mark = 0; mark < found.size(); ++mark) {
            for (const passages::Match& match : found[mark])
                outcome.matches.emplace_back(mark, passageOf(match, findings[mark].marked, file, target));
        }
    }

    const Request& request_;
    Library library_;
    Analysis source_;
    std::shared_future<void> sourceIsRead_;
    std::vector<passages::Mark> marks_;
};

/// The last problem ends the program with status 1.
void failOn(const std::vector<std::string>& problems) {
    if (problems.empty()) return;
    std::cout.flush();
    for (std::size_t i = 0; i + 1 < problems.size(); ++i) std::cerr << "wellenwerk: " << problems[i] << '\n';
    throw std::runtime_error(problems.back());
}

void run(Request request) {
    if (request.labelFile.empty() && request.typedMarks.empty()) throw UsageError("--marks is required");
    if (request.targets.empty() && !request.wantsRepeats)
        throw UsageError("name a TARGET to search, or use --repeats");
    if (request.wantsCsv && request.wantsReport) throw UsageError("use --csv or --report, not both");
    request.options.transpositions = request.transposes ? 6 : 0;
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
    const auto request = std::make_shared<Request>();
    options.add("TARGET", request->targets, "sound files to search, or folders of them");
    options.add("--source", request->source, "the recording that the marks belong to").required();
    options.add("--marks", request->labelFile, "an Audacity label file: start, end and label");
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
