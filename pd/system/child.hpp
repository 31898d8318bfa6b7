// The package's `wellenwerk` program as a child process. Each system has its own source file.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace wellenwerk::pd {

/// Destroying it ends the process.
class Child {
public:
    /// Runs the program in the `bin` beside this external, with no shell, and asks it for progress reports.
    /// A failure throws.
    static std::unique_ptr<Child> start(const std::vector<std::string>& arguments);

    Child() = default;
    virtual ~Child() = default;
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    /// Waits briefly, and appends what it has printed. Returns false once it has closed both streams.
    virtual bool read(std::string& output, std::string& errors) = 0;
    /// Waits for its end.
    virtual bool succeeds() noexcept = 0;
};

}  // namespace wellenwerk::pd
