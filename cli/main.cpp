// The `wellenwerk` program. Exit status: 0 for success, 1 for bad input, 2 for wrong usage.
#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>
#include <map>

#include "all_jobs.hpp"
#include "command.hpp"
#include "exchange.hpp"
#include "job_json.hpp"
#include "replies.hpp"
#include "wellenwerk/support/simd/isa.hpp"
#include "wellenwerk/support/version.hpp"

namespace wellenwerk::cli {
namespace {

/// Unlike the parser's own range, it refuses NaN.
CLI::Validator within(double least, double most) {
    std::ostringstream range;
    range.precision(10);
    range << "from " << least << " to " << most;
    return {[least, most, range = range.str()](const std::string& text) -> std::string {
                const double value = std::strtod(text.c_str(), nullptr);
                return value >= least && value <= most ? "" : "must be " + range + ", not " + text;
            },
            range.str()};
}

/// The parser would take "[Live, 1974]" for a list of two. A null character, which no argument can hold,
/// hides the last bracket from it. The order is the parser's: from the last to the first.
std::vector<std::string> shielded(std::vector<std::string> words) {
    std::reverse(words.begin(), words.end());
    for (std::string& word : words) {
        if (!word.empty() && word.front() == '[' && word.back() == ']') word += '\0';
    }
    return words;
}

std::string unshielded(const std::string& word) { return word.substr(0, word.find('\0')); }

CLI::Option* addOption(CLI::App& app, const Option& option) {
    CLI::Option* added = std::visit(
        [&](auto* target) {
            using Value = std::decay_t<decltype(*target)>;
            if constexpr (std::is_same_v<Value, bool>) {
                return app.add_flag(option.name, *target, option.help);
            } else {
                if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
                    if (option.isFlag) return app.add_flag(option.name + "{1}", *target, option.help);
                }
                CLI::Option* made = app.add_option(option.name, *target, option.help);
                if constexpr (std::is_same_v<Value, std::vector<double>>) made->delimiter(',');
                if constexpr (std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string>) {
                    if (!option.isRequired) made->capture_default_str();
                }
                // A named list takes one value each time, and leaves the positional arguments alone.
                return made->get_positional() ? made : made->allow_extra_args(false);
            }
        },
        option.target);
    added->required(option.isRequired);
    if (option.range) added->check(within(option.range->first, option.range->second));
    if (!option.choices.empty()) added->transform(CLI::IsMember(option.choices, CLI::ignore_case));
    added->transform(unshielded);  // the last to be added runs first
    return added;
}

void addJsonFlag(CLI::App& app) {
    app.add_flag("--json", "print progress, warnings, and the results or the failure as lines of JSON");
}

void addCommands(CLI::App& root) {
    registerJobs();
    addJsonFlag(root);
    std::map<std::string, const Registration*> sorted;
    for (const Registration* entry = Registration::newest; entry; entry = entry->next) {
        sorted[entry->path] = entry;
    }
    for (const auto& [path, entry] : sorted) {
        CLI::App* app = &root;
        for (const std::string& word : CLI::detail::split(path, ' ')) {
            app->require_subcommand(1);
            const auto known = app->get_subcommands([&](CLI::App* sub) { return sub->get_name() == word; });
            app = known.empty() ? app->add_subcommand(word)->require_subcommand(0, 0) : known.front();
        }
        app->description(entry->summary);
        if (!entry->declare) continue;
        Options options;
        app->callback([&root, app, action = entry->declare(options)] {
            replies.isJson = root.count("--json") + app->count("--json") > 0;
            action();
            if (replies.isJson && !replies.hasResults) replies.finish(json::results({}, {}));
        });
        app->footer(options.footer);
        for (const Option& option : options.list) addOption(*app, option)->ignore_case(options.ignoresCase);
        addJsonFlag(*app);
    }
}

std::string usageOf(const CLI::App* called) {
    std::string usage = called->get_name();
    while (!called->get_subcommands().empty())
        usage += " " + (called = called->get_subcommands().front())->get_name();
    for (const CLI::Option* option : called->get_options()) {
        if (option->get_positional()) usage += " " + option->get_name();
    }
    return usage;
}

/// A job's name may be in any letter case, and a wrong one is answered with the right ones.
void spellJob(std::vector<std::string>& words) {
    if (words.size() < 2 || words.back() != "job" || words.end()[-2].rfind('-', 0) == 0) return;
    try {
        words.end()[-2] = findJob(words.end()[-2]).name;
    } catch (const std::runtime_error& error) {
        throw UsageError(error.what());
    }
}

int fail(const std::string& message, int status) {
    if (replies.tellsInJson()) replies.send(json::failure(message));
    if (!replies.isJson || !*replies.lines) std::cerr << "wellenwerk: " << message << '\n';
    return status;
}

int run(int argc, char** argv) {
    CLI::App app("Wellenwerk's instruments, on the command line.", "wellenwerk");
    app.set_version_flag("--version",
                         std::string("wellenwerk ") + kVersion + " (" + simd::name(simd::active) + ")");
    addCommands(app);
    std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    words = shielded(words.size() == 2 && words[0] == "--exchange" ? beginExchange(words[1]) : words);
    // Until the parser has had its say, so that wrong usage is answered in kind.
    replies.isJson = std::count(words.rbegin(), std::find(words.rbegin(), words.rend(), "--"), "--json") > 0;
    spellJob(words);
    try {
        app.parse(words);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() == 0) return app.exit(error);
        throw UsageError(std::string(error.what()) + " (usage: " + usageOf(&app) + " ...; see --help)");
    }
    if (!std::cout.flush())
        throw std::runtime_error("cannot write to standard output: its disk is full, or it is closed");
    return 0;
}

}  // namespace
}  // namespace wellenwerk::cli

int main(int argc, char** argv) {
#ifdef SIGXFSZ
    std::signal(SIGXFSZ, SIG_IGN);  // past a limit on file sizes the write fails instead, as on a full disk
#endif
    try {
        return wellenwerk::cli::run(argc, argv);
    } catch (const std::bad_alloc&) {
        return wellenwerk::cli::fail("out of memory", 1);
    } catch (const std::exception& error) {
        return wellenwerk::cli::fail(error.what(),
                                     dynamic_cast<const wellenwerk::cli::UsageError*>(&error) ? 2 : 1);
    }
}
