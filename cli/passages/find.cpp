// `wellenwerk passages find`: the marked passages of one recording, in others. Also the work of
// findPassages.
#include "../jobs.hpp"
#include "../warning.hpp"
#include "search.hpp"
#include "wellenwerk/passages/jobs.hpp"

namespace wellenwerk::cli {
namespace {

using Job = passages::FindPassages;
using Column = Job::Column;

std::vector<LabelledMark> marksOf(const SearchRequest& request) {
    std::vector<LabelledMark> marks;
    if (!request.labelFile.empty()) {
        int known = 0;
        const auto sampleRate = [&] {
            return known = known > 0 ? known : SoundReader(request.source).sampleRate();
        };
        const LabelFile file(request.labelFile, {sampleRate, request.frameRate});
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

SearchRequest requestOf(const JobCall& call) {
    SearchRequest request;
    request.source = call[Job::Source].text();
    request.labelFile = call[Job::Marks].text();
    request.clipFolder = call[Job::Clips].text();
    request.labelFolder = call[Job::Labels].text();
    request.targets = call[Job::Targets].texts;
    request.typedMarks = call[Job::Mark].texts;
    request.preRoll = call[Job::PreRoll].number();
    request.postRoll = call[Job::PostRoll].number();
    request.frameRate = call[Job::FrameRate].number();
    request.wantsRepeats = call[Job::Repeats].number() != 0;
    request.skipsCache = call[Job::NoCache].number() != 0;
    passages::SearchOptions& options = request.options;
    options.threshold = call[Job::Threshold].number();
    options.threads = static_cast<int>(call[Job::Threads].number());
    options.maxTempo = call[Job::MaxTempo].number();
    options.transpositions = call[Job::Transpose].number() != 0 ? 6 : 0;
    // A tighter alignment would force a freer performance into the limit, where it should be left out.
    options.maxSlope = call[Job::MaxWarp].number(std::max<double>(options.maxWarp, options.maxTempo));
    options.maxWarp = std::max(options.maxWarp, static_cast<int>(std::ceil(options.maxSlope)));
    return request;
}

Value rowsOf(const std::vector<Finding>& findings) {
    Value table;
    for (const Finding& finding : findings) {
        const auto mark = static_cast<double>(table.rows.size());
        const auto add = [&](const Passage& passage) {
            table.rows.push_back({mark, finding.label, passage.file, passage.start, passage.end,
                                  passage.score, static_cast<double>(passage.transposition),
                                  static_cast<double>(passage.sampleRate),
                                  static_cast<double>(passage.channels), passage.clip, passage.map,
                                  static_cast<double>(finding.number)});
        };
        add(finding.marked);
        for (const Passage& match : finding.matches) add(match);
    }
    return table;
}

std::vector<Finding> findingsOf(const Value& table) {
    std::vector<Finding> findings;
    for (const Values& row : table.rows) {
        const auto whole = [&](int id) { return static_cast<int>(row[id].number()); };
        const Passage passage{
            row[Column::File].text(),    row[Column::Start].number(),  row[Column::End].number(),
            row[Column::Score].number(), whole(Column::Transposition), whole(Column::SampleRate),
            whole(Column::NumChannels),  row[Column::TimeMap].numbers, row[Column::Clip].text()};
        if (whole(Column::Mark) == &row - table.rows.data()) {
            findings.push_back(
                {static_cast<std::size_t>(whole(Column::Number)), row[Column::Label].text(), passage, {}});
        } else {
            findings.back().matches.push_back(passage);
        }
    }
    return findings;
}

void find(JobCall& call) {
    const SearchRequest request = requestOf(call);
    if (request.labelFile.empty() && request.typedMarks.empty()) throw UsageError("--marks is required");
    if (request.targets.empty() && !request.wantsRepeats)
        throw UsageError("name a TARGET to search, or use --repeats");
    const std::vector<LabelledMark> marks = marksOf(request);
    makeFolder(request.clipFolder);
    makeFolder(request.labelFolder);
    Search search(request);
    try {
        search.run(marks);
    } catch (const NoMarks& error) {
        for (std::size_t i = 0; replies.isJson && i + 1 < error.problems.size(); ++i) warn(error.problems[i]);
        if (!error.problems.empty()) throw;
    }
    search.save();
    call.results = {rowsOf(search.findings), search.problems};
}

struct FindRequest {
    JobOptions given{jobTypeOf<Job>};
    bool wantsCsv = false, wantsReport = false;
};

void run(const FindRequest& request) {
    if (request.wantsCsv && request.wantsReport) throw UsageError("use --csv or --report, not both");
    JobCall call;
    call.inputs = request.given.inputs();
    try {
        runHere(jobTypeOf<Job>, call);
    } catch (const NoMarks& error) {
        if (replies.isJson) throw;
        if (request.wantsReport) failOn(error.problems);
        call.results[Job::Problems] = error.problems;
    }
    if (answer(Job::results, call.results)) return;
    const std::vector<Finding> findings = findingsOf(call.results[Job::Passages]);
    const std::vector<std::string>& problems = call.results[Job::Problems].texts;
    if (request.wantsReport) return printReport(findings, problems);
    (request.wantsCsv ? printCsv : printTable)(findings);
    failOn(problems);
}

Action declareFind(Options& options) {
    const auto request = std::make_shared<FindRequest>();
    request->given.add(options, Job::Targets, "TARGET");
    request->given.addFrom(options, Job::Source);
    options.add("--csv", request->wantsCsv, "print label,file,start,end,score");
    options.add("--report", request->wantsReport, "print all about marks, matches and problems, with tabs");
    options.footer =
        "A target or a mark that cannot be used is named, the rest are searched, and the exit status is 1. "
        "With --report or --json it is among the results, and the status is 0. A malformed label file is "
        "refused "
        "whole.";
    return [request] { run(*request); };
}

const Work kFinding(jobTypeOf<Job>, find);
const Registration kPassages("passages", "Find the same music in other performances");
const Registration kFind("passages find", "Find marked passages in other recordings", declareFind);

}  // namespace
}  // namespace wellenwerk::cli
