// The buffer commands behind DirectivityLayout. Both leave four channels: azimuth, elevation, radius, gain.
//   /b_gen LAYOUT DirectivityLayoutRead REPORT PATH
//   /b_gen LAYOUT DirectivityLayoutSet REPORT VALUES...
#include "adapter.hpp"
#include "jobs.hpp"
#include "layouts.hpp"
#include "stores.hpp"

namespace wellenwerk::sc {
namespace {

constexpr char kName[] = "DirectivityLayout";
constexpr int kChannels = 4;

/// Results: the number of microphones, then the values.
Results publish(const World& world, SndBuf& buffer, Results values) {
    const auto count = static_cast<int>(values.size()) / kChannels;
    float* data = replaceStore(buffer, static_cast<std::int64_t>(values.size()), world.mSampleRate);
    std::copy(values.begin(), values.end(), data);
    buffer.channels = kChannels;
    buffer.frames = count;
    values.insert(values.begin(), static_cast<float>(count));
    return values;
}

Results read(const World& world, SndBuf& buffer, sc_msg_iter& arguments) {
    const directivity::LayoutFile file = directivity::loadLayout(arguments.gets(""));
    for (const std::string& warning : file.warnings) Print("WARNING: %s: %s\n", kName, warning.c_str());
    return publish(world, buffer, file.interleaved());
}

Results set(const World& world, SndBuf& buffer, sc_msg_iter& arguments) {
    constexpr std::size_t kMost = std::size_t{kChannels} * directivity::kMaxMicrophones;
    Results values;
    while (arguments.remain() > 0 && values.size() <= kMost) values.push_back(arguments.getf());
    if (values.size() / kChannels < 2 || values.size() % kChannels != 0) {
        throw std::runtime_error("a layout has four values for each of 2 to 64 microphones");
    }
    return publish(world, buffer, std::move(values));
}

}  // namespace

void defineDirectivityLayout() {
    defineBufferCommand("DirectivityLayoutRead", runJob<read, kName>);
    defineBufferCommand("DirectivityLayoutSet", runJob<set, kName>);
}

}  // namespace wellenwerk::sc
