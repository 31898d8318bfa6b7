#pragma once

#include <unistd.h>

#include <mutex>
#include <numeric>
#include <string>
#include <vector>

#include "../progress.hpp"

namespace wellenwerk::cli {

/// Sums up steps that run on any thread, for a host or as a bar on a terminal. The bar goes with the object.
class ProgressBar {
public:
    explicit ProgressBar(std::vector<double> weights)
        : weights_(std::move(weights)),
          parts_(weights_.size()),
          total_(std::accumulate(weights_.begin(), weights_.end(), 0.0)) {}
    ~ProgressBar() {
        if (shown_ >= 0) std::fprintf(stderr, "\r%*s\r", kWidth + 8, "");
    }
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void set(std::size_t step, double part) {
        const std::lock_guard lock(mutex_);
        if (!(part > parts_[step]) || total_ <= 0) return;
        part = std::min(part, 1.0);
        done_ += (part - parts_[step]) * weights_[step] / total_;
        parts_[step] = part;
        reportProgress(done_ + 1e-9);
        const int percent = std::min(100, static_cast<int>(done_ * 100 + 1e-6));
        if (!isTerminal_ || percent == shown_) return;
        shown_ = percent;
        std::fprintf(stderr, "\r[%-*s] %3d %%", kWidth, std::string(percent * kWidth / 100, '#').c_str(),
                     percent);
    }

private:
    static constexpr int kWidth = 40;

    std::mutex mutex_;
    std::vector<double> weights_, parts_;
    double total_, done_ = 0;
    int shown_ = -1;
    bool isTerminal_ =
        isatty(STDERR_FILENO) != 0 && !replies.isJson && std::getenv("WELLENWERK_PROGRESS") == nullptr;
};

}  // namespace wellenwerk::cli
