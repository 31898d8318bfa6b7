// What the show allows its pages. docs/limits.md states each.
#pragma once

#include <chrono>
#include <cstddef>

namespace wellenwerk::show {

/// Players and watchers count apart, and so do this machine's pages: no crowd locks the projector out.
inline constexpr std::size_t kMaxPages = 32;
/// Connections that fetch a file, or have yet to say what they want.
inline constexpr std::size_t kMaxVisits = 64;
inline constexpr std::size_t kMaxRequestBytes = 8192;
inline constexpr std::size_t kMaxTouchBytes = 512;
inline constexpr std::size_t kMaxFloorBytes = std::size_t{64} << 20;
/// What waits for a host that does not read.
inline constexpr std::size_t kMaxWaitingBytes = std::size_t{256} << 10;

/// A script sees no pings, so it is told this often that the link lives.
inline constexpr std::chrono::seconds kPulse{2};
inline constexpr std::chrono::seconds kMaxSilence{10};
inline constexpr std::chrono::seconds kMaxDownload{120};

struct Rate {
    double perSecond, atOnce;
};

/// For each page. Ten fingers at 240 Hz fit.
inline constexpr Rate kMoveRate{2500, 500}, kStoneRate{200, 50}, kForcesRate{120, 30};
/// A page that sends more than this, of any kind, is disconnected.
inline constexpr Rate kFloodRate{5000, 20000};

}  // namespace wellenwerk::show
