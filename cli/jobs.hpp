// The program's adapter for jobs. A file here supplies the work of one that needs the program's libraries:
//
//   const Work kWork(jobTypeOf<Example>, run);
#pragma once

#include "command.hpp"
#include "wellenwerk/support/job.hpp"

namespace wellenwerk::cli {

struct Work {
    Work(const JobType& type, void (*function)(JobCall&)) noexcept : job(type), run(function), next(newest) {
        newest = this;
    }

    const JobType& job;
    void (*run)(JobCall&);
    const Work* next;
    static inline const Work* newest = nullptr;
};

/// Where samples go. With neither a file nor `isPrinted` they are only counted.
struct Destination {
    std::string file;
    bool isPrinted = false;  ///< As raw floats, on standard output.
    bool isRaw = false;      ///< The file has no header.
};

/// Gives the sound's size. It replaces none of the files or folders in `inputs` with less than they hold.
Storage saveSound(const Recording& sound, const Destination& to, const std::vector<std::string>& inputs);

/// Runs it in this process, with the program's sound files, progress and warnings.
void runHere(const JobType& job, JobCall& call);

/// With --json it prints the results, and returns true.
bool answer(Span<const Field> fields, const Values& results);

/// A parameter's line in --help.
std::string helpOf(const Field& field);

/// The options of a command that is a name for a job, with the table's defaults, ranges and help.
class JobOptions {
public:
    explicit JobOptions(const JobType& job) : job_(job), given_(job.params.size()) {}

    /// By default `preRoll` is "--pre-roll,--preroll".
    Option& add(Options& options, int id, std::string name = "");
    /// From `first` to the end of the table.
    void addFrom(Options& options, int first);
    Values inputs() const;

private:
    using Given = std::variant<std::monostate, bool, int, double, std::optional<double>, std::string,
                               std::vector<double>, std::vector<std::string>>;

    const JobType& job_;
    std::vector<Given> given_;
};

}  // namespace wellenwerk::cli
