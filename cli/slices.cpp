// The work of writeSlices.
#include <filesystem>

#include "jobs.hpp"
#include "sound_file.hpp"
#include "wellenwerk/turntable/jobs.hpp"

namespace wellenwerk::cli {
namespace {

namespace fs = std::filesystem;
using turntable::WriteSlices;

/// Makes the folder, and fails if any of the names is taken.
std::vector<std::string> slicePaths(const std::string& folder, std::string stem, std::size_t count) {
    std::replace(stem.begin(), stem.end(), '/', '_');
    const std::size_t digits = std::max<std::size_t>(3, std::to_string(count).size());
    std::vector<std::string> paths;
    std::error_code error;
    for (std::size_t i = 1; i <= count; ++i) {
        std::string ending = std::to_string(i);
        ending.insert(0, digits - ending.size(), '0').insert(0, "-").append(".wav");
        paths.push_back((fs::path(folder) / (stem + ending)).string());
        if (fs::exists(fs::symlink_status(paths.back(), error))) {
            throw std::runtime_error("'" + paths.back() + "' exists already, so no slice was written");
        }
    }
    fs::create_directories(folder, error);
    if (error) throw std::runtime_error("cannot make the folder '" + folder + "': " + error.message());
    return paths;
}

/// Each slice runs from its onset to the next, sample for sample. After a failure none is left. Returns
/// how many began before the end.
std::size_t writeSlices(const Recording& sound, const std::vector<double>& times,
                        const std::vector<std::string>& paths) {
    std::optional<SoundWriter> writer;
    std::size_t begun = 0, written = 0;
    std::int64_t position = 0;
    const auto commit = [&] {
        if (!writer) return;
        writer->commit();
        ++written;
    };
    try {
        sound.play([&](const float* samples, std::int64_t frames) {
            while (frames > 0) {
                const std::int64_t next =
                    begun < times.size() ? std::llround(times[begun] * sound.sampleRate) : INT64_MAX;
                const std::int64_t part = std::min(frames, next - position);
                if (writer) writer->write(samples, part);
                samples += part * sound.channels;
                frames -= part;
                position += part;
                if (position < next) continue;
                commit();
                writer.emplace(paths[begun++], static_cast<int>(sound.sampleRate), sound.channels);
            }
        });
        commit();
    } catch (const std::exception&) {
        for (std::size_t i = 0; i < written; ++i) std::remove(paths[i].c_str());
        throw;
    }
    return written;
}

void writeSlices(JobCall& call) {
    const Recording sound = call.recording(WriteSlices::Sound);
    std::vector<double> times = call[WriteSlices::Times].numbers;
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    std::string name = call[WriteSlices::Name].text();
    if (name.empty()) name = fs::path(call[WriteSlices::Sound].text()).stem().string();
    std::vector<std::string> paths =
        slicePaths(call[WriteSlices::Folder].text(), name.empty() ? "slice" : name, times.size());
    paths.resize(writeSlices(sound, times, paths));
    if (paths.size() < times.size())
        call.warn("the sound ends before " + std::to_string(times.size() - paths.size()) + " of the times");
    call.results[WriteSlices::Files] = paths;
}

const Work kSlicing(jobTypeOf<WriteSlices>, writeSlices);

}  // namespace
}  // namespace wellenwerk::cli
