// The buffer command behind the turntable's views: `/b_gen SOUND TurntableOverview REPORT FIRST COUNT ZOOM`.
#include "adapter.hpp"
#include "jobs.hpp"
#include "wellenwerk/turntable/overview.hpp"

namespace wellenwerk::sc {
namespace {

namespace overview = turntable::overview;
constexpr char kName[] = "TurntableOverview";

/// A column is ZOOM slices. Results, for each: its minimum, its maximum and its colour as 0xRRGGBB.
Results drawColumns(const World&, SndBuf& buffer, sc_msg_iter& arguments) {
    const std::int64_t first = arguments.geti(0);
    const int count = std::clamp(arguments.geti(0), 0, 1 << 14);
    const int zoom = std::clamp(arguments.geti(1), 1, 1 << 16);
    const Storage sound =
        Storage::interleaved(buffer.data, buffer.frames, buffer.channels, buffer.samplerate);
    const auto byte = [](float part) { return std::round(std::clamp(part, 0.0F, 1.0F) * 255); };
    std::vector<overview::Slice> slices(static_cast<std::size_t>(zoom));
    Results results;
    for (int i = 0; i < count; ++i) {
        overview::summarise(sound, (first + i) * zoom, {slices.data(), zoom});
        const overview::Slice column = overview::merged({slices.data(), zoom});
        const auto [red, green, blue] = overview::colourOf(overview::brightness(column));
        results.insert(results.end(),
                       {column.minimum, column.maximum, byte(red) * 65536 + byte(green) * 256 + byte(blue)});
    }
    return results;
}

}  // namespace

void defineTurntableOverview() { defineBufferCommand(kName, runJob<drawColumns, kName>); }

}  // namespace wellenwerk::sc
