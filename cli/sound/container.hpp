// Holds what a sound file's container states against the bytes that are there.
#pragma once

#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

namespace wellenwerk::cli {

class FileBytes {
public:
    explicit FileBytes(const std::string& path);

    std::int64_t size() const noexcept { return size_; }
    /// Both give fewer at the end of the file.
    std::int64_t copy(std::int64_t from, std::int64_t count, char* bytes);
    std::string at(std::int64_t from, std::int64_t count);

private:
    std::ifstream file_;
    std::int64_t size_, next_ = -1;
};

/// A well-formed sound file: `head`, and then a range of the real file's bytes.
struct Part {
    std::string head;
    std::int64_t from = 0, to = 0;

    std::int64_t size() const noexcept { return static_cast<std::int64_t>(head.size()) + to - from; }
};

struct Container {
    std::vector<Part> parts;  ///< One, or the links of a chained Ogg file.
    bool isMpeg = false;
    double statedShare = 1;         ///< The size of the sound that the header states, over the real one.
    std::int64_t statedFrames = 0;  ///< FLAC's, which its part leaves open; 0 if there are none.
    std::string loss;               ///< Follows the file's name in a warning.
};

Container inspect(FileBytes& file);

}  // namespace wellenwerk::cli
