// Another program, started with no shell. It gets none of this process's open files or its priority.
#pragma once

#include <istream>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace wellenwerk {

/// Looks along PATH, but never in the working folder. Empty if the program is not installed.
std::string findProgram(const std::string& name);

/// The `wellenwerk` in the `bin` of the package that this code was loaded from.
std::string packagedProgram();
/// For code that is linked into an app. Call it before any job.
void setPackageFolder(const std::string& folder);

/// Its three streams block. Each may have a thread of its own, which must end before the Child does.
class Child {
public:
    /// Throws std::system_error.
    Child(const std::string& program, const std::vector<std::string>& arguments);
    /// Kills it, if it still runs.
    ~Child();

    /// To its standard input. False if it has stopped reading.
    bool write(std::string_view bytes);
    void closeInput();
    /// From its standard output; fewer than `count` only at the end.
    std::size_t read(char* bytes, std::size_t count);
    void closeOutput();
    std::istream& errors();

    /// Asks it to end, which lets it remove its drafts.
    void interrupt() noexcept;
    void kill() noexcept;
    /// Waits for its end.
    bool succeeds() noexcept;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace wellenwerk
