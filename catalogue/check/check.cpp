// The self-test as a host runs it.
#include "check.hpp"

#include <filesystem>
#include <future>
#include <sstream>

#include "../catalogue.hpp"
#include "../child.hpp"
#include "../job_runner.hpp"
#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/simd/isa.hpp"
#include "wellenwerk/support/version.hpp"

namespace wellenwerk::check {
namespace {

namespace fs = std::filesystem;

// Not from the build's settings, since a universal binary has two.
#if defined(__x86_64__)
constexpr const char* kArchitecture = "x86-64";
#elif defined(__aarch64__)
constexpr const char* kArchitecture = "arm64";
#elif defined(__arm__)
constexpr const char* kArchitecture = "32-bit ARM";
#else
constexpr const char* kArchitecture = "another processor";
#endif

/// macOS holds a quarantined program until the user has answered its dialogue.
constexpr int kPatienceSeconds = 20;

/// Waits for `work`, and calls `stop` if the job is cancelled or it takes too long.
template <class Work, class Stop>
auto patiently(JobCall& call, Work work, Stop stop) {
    auto outcome = std::async(std::launch::async, work);
    for (int waits = 0; outcome.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready;
         ++waits) {
        if (!call.isCancelled && waits < kPatienceSeconds * 100) continue;
        stop();
        if (call.isCancelled) throw Cancelled();
        throw std::runtime_error("it does not answer");
    }
    return outcome.get();
}

/// What the program prints, if it ends well.
std::vector<std::string> ask(JobCall& call, const std::string& program,
                             const std::vector<std::string>& words) {
    Child child(program, words);
    child.closeInput();
    const auto read = [&] {
        std::string text(1 << 16, '\0');
        return text.erase(child.read(text.data(), text.size()));
    };
    std::istringstream text(patiently(call, read, [&] { child.kill(); }));
    std::string line;
    if (!child.succeeds())
        throw std::runtime_error(std::getline(child.errors(), line) ? line : "it was killed, or crashed");
    std::vector<std::string> lines;
    while (std::getline(text, line)) lines.push_back(line.substr(0, line.find('\r')));
    return lines;
}

std::string matchVersion(const std::string& program, const std::string& answer) {
    if (answer.rfind("wellenwerk " + std::string(kVersion) + " ", 0) == 0)
        return program + ", of the same version";
    throw std::runtime_error("'" + program + "' says '" + answer + "', but the plugin is " + kVersion +
                             ": install both from one package");
}

std::string greet(JobCall& call, const std::string& program) {
    const fs::path path = fs::u8path(program);
    if (!fs::exists(path))
        throw std::runtime_error("'" + program + "' is missing: install the whole package again");
    std::string answer;
    try {
        for (const std::string& line : ask(call, program, {"--version"})) answer += line;
    } catch (const Cancelled&) {
        throw;
    } catch (const std::runtime_error& error) {
        std::string advice;
#ifdef __APPLE__
        advice = ". If macOS has quarantined it, run xattr -dr com.apple.quarantine on the folder '" +
                 path.parent_path().parent_path().u8string() + "'";
#endif
        throw std::runtime_error("'" + program + "' does not run (" + error.what() + ")" + advice);
    }
    return matchVersion(program, answer);
}

void tryProgram(Report& report, JobCall& call) {
    const std::string program = packagedProgram();
    if (!report.attempt("program", [&] { return greet(call, program); })) return;
    if (const auto& language = call[Check::Language].texts; language.size() == 2)
        report.attempt("sclang's program", [&] { return matchVersion(language[0], language[1]); });
    report.attempt("jobs", [&] {
        for (const std::string& line : ask(call, program, {"check", "--for-host"})) report.adopt(line);
        return tryJobs([&](const JobType& job, Values inputs) {
            JobCall inner;
            inner.inputs = std::move(inputs);
            patiently(
                call, [&] { runJob(job, inner); }, [&] { inner.isCancelled = true; });
            return inner.results;
        });
    });
}

std::string judge(const Value& heard) {
    if (!heard.isGiven()) throw std::runtime_error("it is not running: switch it on, and check again");
    const double wanted = 0.5 * std::cos(kPi / 8) + 0.25 * std::sin(kPi / 8);
    if (std::abs(heard.number() - wanted) < 1e-4)
        return "a crossfade in the host's own audio agrees with the maths";
    throw std::runtime_error("ScratchFader gave " + std::to_string(heard.number()) + " for " +
                             std::to_string(wanted));
}

}  // namespace

void noteBuild(Report& report) {
    report.note("version", std::string(kVersion) + " for " WELLENWERK_SYSTEM " on " + kArchitecture);
    report.note("instruction set", simd::name(simd::active));
}

void Check::run(JobCall& call) {
    Report report;
    noteBuild(report);
    report.note("host", call[Host].text() + ", " + std::to_string(std::lround(call.sampleRate)) +
                            " Hz, blocks of " + std::to_string(std::lround(call[BlockSize].number())));
    report.note("plugin's folder", fs::u8path(packagedProgram()).parent_path().parent_path().u8string());
    report.attempt("DSP", [&] { return judge(call[Heard]); });
    // Only the program tries the other instruction sets: here the choice is shared with what is playing.
    report.attempt("plugin", [] { return playInstruments(allProcessors()); });
    tryProgram(report, call);
    tryFolders(report, call[Settings].text());
    call.results = {report.lines(), report.failures().empty() ? 1.0 : 0.0};
    call.results[Lines].texts.push_back(report.verdict());
}

}  // namespace wellenwerk::check
