// A take's two files, which are whole at every moment. They are for a job's thread, and failures throw.
#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

#include "child.hpp"
#include "job_json.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk {

/// A new file that grows. It never replaces another.
class GrowingFile {
public:
    explicit GrowingFile(std::string path) : path_(std::move(path)), file_(openFile(path_, "wbx")) {
        if (!file_) fail(errno);
        std::setvbuf(file_.get(), nullptr, _IONBF, 0);
    }

    /// A piece that fails is taken back, since half a mark would spoil the others.
    void write(std::string_view bytes) {
        if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size()) {
            size_ += bytes.size();
            return;
        }
        const int cause = errno;
        file_.reset();
        std::error_code ignored;
        std::filesystem::resize_file(path_, size_, ignored);
        if (size_ == 0) std::filesystem::remove(path_, ignored);
        fail(cause);
    }
    /// What is written survives the end of the process. After this, it survives a power cut too.
    void secure() {
        if (!os::sync(file_.get())) fail(errno);
    }

private:
    [[noreturn]] void fail(int cause) const {
        throw std::runtime_error("cannot write '" + path_ + "': " + std::generic_category().message(cause));
    }

    std::string path_;
    File file_;
    std::uintmax_t size_ = 0;
};

/// The program writes the sound, and completes it even if Pd is killed.
class GrowingWave {
public:
    GrowingWave(const std::string& path, double rate)
        : child_(packagedProgram(),
                 {"record", "--json", "--rate=" + std::to_string(std::lround(rate)), "--", path}) {
        if (readLine().find("\"progress\"") != 1) finish();
    }
    ~GrowingWave() {
        child_.closeInput();
        child_.succeeds();
    }

    void append(const float* frames, std::int64_t count) {
        if (!child_.write(bytesOf(frames, 2 * count))) finish();
    }
    /// Waits until it is on the disk, or throws the program's message.
    void finish() {
        child_.closeInput();
        while (!readLine().empty()) continue;
        replies_.outcome();
    }

private:
    std::string readLine() {
        std::string line;
        for (char letter = 0; child_.read(&letter, 1) == 1 && letter != '\n';) line += letter;
        replies_.read(line);
        return line;
    }

    Child child_;
    JobCall call_;
    json::Replies replies_{{}, call_};
};

}  // namespace wellenwerk
