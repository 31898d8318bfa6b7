// The self-test. It is a job, but not among allJobs(), whose results are the same in every host.
#pragma once

#include "report.hpp"
#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/support/job.hpp"

namespace wellenwerk::check {

/// For the hosts. The program's own is cli/check.cpp.
struct Check {
    static constexpr const char* name = "check";
    static constexpr const char* summary = "tests the plugin or the external, and the program";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::text("host", "its name and version").required(),
        field::number("blockSize", 64, 1, kHuge, "frames", "the host's"),
        field::number("heard", field::kUnset, -kHuge, kHuge, "",
                      "the host's ScratchFader with a 0.5, b 0.25 and position 0.25; none if DSP is off"),
        field::text("settings", "the folder of the settings, if not Pd's"),
        field::text("language", "the program that sclang uses, and its answer to --version").list(),
    };
    WELLENWERK_ENUM(Id, params, Host, BlockSize, Heard, Settings, Language);
    static constexpr std::array results{field::text("lines", "the report; the last is the verdict").list(),
                                        field::flag("passed", "nothing failed")};
    WELLENWERK_ENUM(Result, results, Lines, Passed);

    static void run(JobCall& call);
};

using RunJob = std::function<Values(const JobType&, Values)>;

/// Our version, the system, and the instruction set in use.
void noteBuild(Report& report);
/// Plays processors of every instrument on the active instruction set, and throws if one departs from the
/// maths.
std::string playInstruments(const std::vector<const Blueprint*>& processors);
/// Tries the folders of the settings and of the cache. An empty `settings` stands for Pd's.
void tryFolders(Report& report, const std::string& settings);
/// Has jobs write a sound, read it back, and find its onsets.
std::string tryJobs(const RunJob& run);

/// A new folder with umlauts in its name, which is removed again.
class TrialFolder {
public:
    /// By default it is among the temporary files.
    explicit TrialFolder(const std::string& parent = "");
    ~TrialFolder();
    TrialFolder(const TrialFolder&) = delete;
    TrialFolder& operator=(const TrialFolder&) = delete;

    const std::string& path() const noexcept { return path_; }

private:
    std::string path_;
};

}  // namespace wellenwerk::check
