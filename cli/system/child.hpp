// Another program, started with no shell and no input.
#pragma once

#include <istream>
#include <memory>
#include <string>
#include <vector>

namespace wellenwerk::cli {

/// Looks along PATH, but never in the working folder. Empty if the program is not installed.
std::string findProgram(const std::string& name);

class Child {
public:
    /// Throws std::system_error.
    Child(const std::string& program, const std::vector<std::string>& arguments);
    ~Child();

    /// From its standard output; fewer than `count` only at the end.
    std::size_t read(char* bytes, std::size_t count);
    /// Its standard error, which another thread may read.
    std::istream& errors();
    /// Waits for its end.
    bool succeeds();
    void stop() noexcept;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace wellenwerk::cli
