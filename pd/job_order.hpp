// The adapter for jobs: it reads a job's arguments by its table, and brings arrays to its thread and back.
//
//   JobOrder order(ReadSound::name);
//   order.inputs[ReadSound::Path] = files.locate(name);
//   jobs.add([=] { return order.start(jobs, [](Values& results) { ...; return finish; }); }, onFailure);
#pragma once

#include <climits>

#include "all_jobs.hpp"
#include "internals.hpp"
#include "memory.hpp"
#include "patch_files.hpp"

namespace wellenwerk::pd {

using Names = std::vector<t_symbol*>;

Names namesIn(Atoms atoms);

/// The place of the field whose name in lower case is `name`, or -1.
int findPdField(Span<const Field> fields, const std::string& name);

/// Calls `set` with the name of each flag, in lower case, and with all the values up to the next. What that
/// throws gets a message, and so does a flag for which it returns false.
void readFlags(const Owner& owner, Atoms atoms, const std::function<bool(const std::string&, Atoms)>& set);

/// Runs another job on a job's thread, with that one's progress, warnings and cancelling.
Values runBefore(Task& task, std::string_view job, Values inputs);

/// What one run of a job is given.
struct JobOrder {
    /// Runs on the job's thread. The results last as long as the Finish that it returns.
    using Digest = std::function<Jobs::Finish(Values&)>;

    explicit JobOrder(std::string_view job) : type(&findJob(job)), inputs(type->params.size()) {}

    /// Sets a parameter from a message's values, or with none, resets it. Throws if they are wrong.
    void read(int id, Atoms atoms, const Owner& owner, const PatchFiles& files);
    /// Sets a number, and moves it into its range.
    void clamp(int id, double number);
    /// A store, which the job keeps alive.
    void lend(int id, const StoreWords& words, double sampleRate);
    /// The message for `read` that gives a parameter its present value.
    Setting setting(int id) const;
    /// Lists the parameters in Pd's window.
    void print(bool withHelp = false) const;
    /// What Jobs::add needs, so that a job that exists to write a file is not lost at Pd's end.
    std::shared_ptr<void> hold() const;

    /// For a Jobs::Start to return. Up to kAtOnce samples of arrays are copied now, and more in slices.
    Jobs::Work start(Jobs& jobs, Digest digest) const;
    static constexpr int kAtOnce = 1 << 17;

    const JobType* type;
    Values inputs;
    std::map<int, Names> arrays;  ///< The parameters that come from arrays, one for each channel.
    /// Runs on the job's thread before the job, and may change its inputs.
    std::function<void(Task&)> prepare;
    double arrayRate = 0;  ///< 0 for Pd's own.

private:
    std::vector<StoreWords> lent_;
};

/// New contents for arrays. Make them on a job's thread, and capture them in its Finish.
class ArrayContents {
public:
    /// Pd counts an array's bytes in an int.
    static constexpr int kMostFrames = INT_MAX / sizeof(t_word) - 1;

    /// A channel for each array. A sound with fewer repeats them.
    void add(const Names& names, const Storage& sound);
    void add(t_symbol* name, const std::vector<double>& numbers);
    /// Resizes and fills the arrays, in a time that does not grow with their size, and keeps their former
    /// memory. If one is missing, it throws and changes none.
    void install();

private:
    struct Entry {
        t_symbol* name;
        Words words;
        int size;
    };
    t_word* allocate(t_symbol* name, std::int64_t size);

    std::vector<Entry> entries_;
};

/// Decodes a file, or its part from `start` to `end` seconds, into arrays, and then calls `done` with its
/// sample rate and its length in seconds. For a Jobs::Start to return.
Jobs::Work readIntoArrays(Jobs& jobs, const std::string& path, const Names& names,
                          std::function<void(double rate, double seconds)> done, Value start = {},
                          Value end = {});

}  // namespace wellenwerk::pd
