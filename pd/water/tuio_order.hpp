// Tells from a TUIO frame's number whether it counts. WaterTouchOSC.sc has the same rule.
#pragma once

#include <m_pd.h>

#include <cstdint>
#include <map>
#include <string>

namespace wellenwerk::pd {

class TuioOrder {
public:
    enum Verdict : std::uint8_t { Current, Late, Restarted };

    /// A redundant frame has the number -1, and the parts of a large one may share a number.
    Verdict judge(const std::string& tracker, double number) {
        if (number <= 0) return Current;
        const auto known = newest_.find(tracker);
        const double behind = known == newest_.end() ? 0 : known->second.number - number;
        if (behind > 0 && behind <= kMostLateFrames && clock_gettimesince(known->second.time) < kMostLateMs)
            return Late;
        if (known == newest_.end() && newest_.size() == kMaxTrackers) newest_.clear();
        newest_[tracker] = {number, clock_getlogicaltime()};
        return behind > 0 ? Restarted : Current;
    }

private:
    struct Frame {
        double number;
        double time;
    };
    static constexpr double kMostLateFrames = 100;
    static constexpr double kMostLateMs = 1000;
    static constexpr std::size_t kMaxTrackers = 256;

    std::map<std::string, Frame> newest_;
};

}  // namespace wellenwerk::pd
