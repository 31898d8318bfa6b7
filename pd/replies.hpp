// Reads what the wellenwerk program prints.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <string>
#include <vector>

namespace wellenwerk::pd {

/// A view on the output of `wellenwerk decode`: a line with the rate and the channel count, then the samples.
class DecodedSound {
public:
    explicit DecodedSound(const std::string& output) : start(output.find('\n') + 1), output_(output) {
        std::istringstream line(output.substr(0, start));
        if (!(line >> sampleRate >> channels) || sampleRate <= 0 || channels < 1) channels = 0;
    }

    std::size_t frames() const noexcept {
        return channels > 0 ? (output_.size() - start) / sizeof(float) / channels : 0;
    }
    float at(std::size_t frame, std::size_t channel) const noexcept {
        float sample = 0;
        std::memcpy(&sample, &output_[start + (frame * channels + channel) * sizeof sample], sizeof sample);
        return sample;
    }
    std::vector<float> interleaved() const {
        std::vector<float> samples(frames() * channels);
        output_.copy(reinterpret_cast<char*>(samples.data()), samples.size() * sizeof(float), start);
        return samples;
    }

    double sampleRate = 0;
    int channels = 0;   ///< 0 unless the first line is whole and makes sense.
    std::size_t start;  ///< The bytes before the samples.

private:
    const std::string& output_;
};

/// The output of `wellenwerk directivity calibrate`.
inline std::vector<float> readGains(const std::string& output) {
    std::istringstream lines(output);
    std::vector<float> gains;
    for (float gain = 0; lines >> gain;) gains.push_back(gain);
    return gains;
}

/// Takes the whole lines out of `text`, from standard error, and returns the warnings among them. `message`
/// keeps the last that is neither a warning nor a progress report.
inline std::vector<std::string> readMessages(std::string& text, std::atomic<float>& progress,
                                             std::string& message) {
    std::vector<std::string> warnings;
    const std::string report = "progress ";
    const std::string prefix = "wellenwerk: ", warning = "warning: ";
    for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n')) {
        const std::string line = text.substr(0, end);
        text.erase(0, end + 1);
        if (line.rfind(report, 0) == 0) {
            const float part = std::strtof(line.c_str() + report.size(), nullptr);
            progress = part > 0 ? std::min(part, 1.0f) : 0;
        } else if (line.rfind(prefix + warning, 0) == 0) {
            warnings.push_back(line.substr(prefix.size() + warning.size()));
        } else if (!line.empty()) {
            message = line.substr(line.rfind(prefix, 0) == 0 ? prefix.size() : 0);
        }
    }
    return warnings;
}

}  // namespace wellenwerk::pd
