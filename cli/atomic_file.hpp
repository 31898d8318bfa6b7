#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace wellenwerk::cli {

struct WriteError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A file that appears under its name only when it is complete. Until `commit`, an older file of that name
/// stays as it is, and an exception or a signal removes the draft. Failures throw WriteError.
class AtomicFile {
public:
    explicit AtomicFile(const std::string& path);
    ~AtomicFile();
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    int descriptor() const noexcept { return descriptor_; }
    void write(std::string_view bytes);
    void commit();
    /// Takes this name in the same folder instead, unless something has it already.
    bool commitAsNew(const std::string& path);
    [[noreturn]] void fail(const std::string& cause) const;

private:
    std::string name_;    // as the user gave it
    std::string target_;  // with links followed
    std::string draft_;   // empty for a device, which is written in place
    int descriptor_ = -1;
    bool isNameless_ = false;  // it takes the name `draft_` only on its way to `target_`
};

}  // namespace wellenwerk::cli
