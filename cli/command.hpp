// How a subcommand declares itself, in a file of its own. Only main.cpp sees the parser.
//
//   const Registration kFind("passages find", "Find marked passages", [](Options& options) -> Action {
//       auto job = std::make_shared<Job>();
//       options.add("TARGET", job->targets, "The files to search").required();
//       options.add("--csv", job->isCsv, "Print a table");
//       return [job] { run(*job); };
//   });
//
// An action throws UsageError for wrong usage (exit status 2), and any other exception for bad input (1).
// Every subcommand also takes --json: see replies.hpp.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace wellenwerk::cli {

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Option {
    /// A `bool` is a flag. What a target holds beforehand is the default, which the help shows.
    using Target = std::variant<bool*, int*, double*, std::optional<double>*, std::string*,
                                std::vector<double>*, std::vector<std::string>*>;

    std::string name;  ///< "--name", "-n,--name", or "NAME" for a positional argument.
    Target target;
    std::string help;
    bool isRequired = false;
    std::optional<std::pair<double, double>> range{};
    std::vector<std::string> choices{};
    bool isFlag = false;  ///< For a list of texts: the name alone stands for "1".

    Option& required() {
        isRequired = true;
        return *this;
    }
    Option& within(double least, double most) {
        range = {least, most};
        return *this;
    }
    Option& oneOf(std::vector<std::string> names) {
        choices = std::move(names);
        return *this;
    }
};

struct Options {
    std::deque<Option> list;
    std::string footer;  ///< Ends the subcommand's help.
    bool ignoresCase = false;

    /// `target` must live as long as the action.
    template <class Value>
    Option& add(std::string name, Value& target, std::string help) {
        return list.emplace_back(Option{std::move(name), &target, std::move(help)});
    }
};

using Action = std::function<void()>;

/// One at namespace scope adds a subcommand. Without `declare` it is the heading of a family: "passages".
struct Registration {
    Registration(const char* words, const char* text,
                 std::function<Action(Options&)> declaration = {}) noexcept
        : path(words), summary(text), declare(std::move(declaration)), next(newest) {
        newest = this;
    }

    const char* path;
    const char* summary;
    std::function<Action(Options&)> declare;
    const Registration* next;
    static inline const Registration* newest = nullptr;
};

/// Adds `job NAME` for each job.
void registerJobs();

}  // namespace wellenwerk::cli
