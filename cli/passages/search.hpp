// One search: it analyses the recordings side by side, matches the marks in each, and saves what it finds.
#pragma once

#include <future>

#include "../warning.hpp"
#include "analysis.hpp"
#include "library.hpp"
#include "progress_bar.hpp"
#include "wellenwerk/passages/search.hpp"

namespace wellenwerk::cli {

struct SearchRequest {
    std::string source, labelFile, clipFolder, labelFolder;
    std::vector<std::string> targets, typedMarks;
    passages::SearchOptions options;
    double preRoll = 0, postRoll = 0;
    double frameRate = 0;  ///< 0 if it is not known.
    bool wantsRepeats = false, skipsCache = false;
};

inline Passage passageOf(const passages::Match& match, const Passage& marked, const std::string& file,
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

/// None of the marks can be used. The last problem is its message.
struct NoMarks : std::runtime_error {
    explicit NoMarks(std::vector<std::string> all)
        : std::runtime_error(all.empty() ? "there are no marks" : all.back()), problems(std::move(all)) {}

    std::vector<std::string> problems;
};

/// Whatever goes wrong with one mark or one target is a problem, and the others are still searched.
class Search {
public:
    explicit Search(const SearchRequest& request)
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
                                   fixed(duration, 2) + " s" +
                                   (given.advice.empty() ? "" : "; " + given.advice));
            } else if (mark.end <= 0 && given.start < 0) {
                problems.push_back(subject + "lies before the start of '" + request_.source + "'");
            } else if (mark.end - mark.start < 0.1) {
                problems.push_back(subject + "is too short: a passage needs a tenth of a second");
            } else if (passages::isSilent(source_.features, mark)) {
                problems.push_back(subject + "is silent, or holds only steady noise");
            } else {
                if (given.end > duration + 1) {
                    warn(subject + "ends at " + fixed(given.end, 2) + " s, so it is cut at the end of '" +
                         request_.source + "', which lasts " + fixed(duration, 2) + " s");
                }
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
        if (findings.empty()) throw NoMarks(problems);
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

    const SearchRequest& request_;
    Library library_;
    Analysis source_;
    std::shared_future<void> sourceIsRead_;
    std::vector<passages::Mark> marks_;
};

}  // namespace wellenwerk::cli
