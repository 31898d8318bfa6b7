// `wellenwerk onsets`: the onsets and the tempo of a sound file, and the slices between the onsets.
#include <iomanip>
#include <iostream>

#include "command.hpp"
#include "progress.hpp"
#include "sound_file.hpp"
#include "wellenwerk/turntable/onsets/analysis.hpp"

namespace wellenwerk::cli {
namespace {

namespace fs = std::filesystem;
using namespace turntable::onsets;

struct Request {
    std::string path, folder, name;
    std::string method = kMethodNames[0];
    Settings settings;
    bool wantsLabels = false, wantsTempo = false, wantsBeats = false, wantsReport = false, skipsCache = false;
};

/// Plays a file again and again. It decodes only once what is short, or comes from a pipe.
class Source {
public:
    explicit Source(const std::string& path) : path_(path), reader_(path) {
        constexpr std::int64_t kMostHeld = 1 << 25;
        isHeld_ = !fs::is_regular_file(path) || reader_.frames() <= kMostHeld / reader_.channels();
    }

    Recording recording() {
        return {static_cast<double>(reader_.sampleRate()), reader_.channels(),
                [this](const Recording::Listener& listener) { play(listener); }};
    }

private:
    void play(const Recording::Listener& listener) {
        constexpr std::int64_t kPiece = 1 << 13;
        const int channels = reader_.channels();
        if (wasPlayed_ && isHeld_) {
            for (const auto& piece : pieces_)
                listener(piece.data(), static_cast<int>(piece.size()) / channels);
            return;
        }
        if (wasPlayed_) reader_ = SoundReader(path_);
        wasPlayed_ = true;
        std::vector<float> piece(kPiece * channels);
        while (const std::int64_t frames = reader_.read(piece.data(), kPiece)) {
            listener(piece.data(), static_cast<int>(frames));
            if (isHeld_) pieces_.emplace_back(piece.begin(), piece.begin() + frames * channels);
        }
    }

    std::string path_;
    SoundReader reader_;
    bool isHeld_ = false, wasPlayed_ = false;
    std::vector<std::vector<float>> pieces_;
};

/// Makes the folder, and fails if any of the names is taken.
std::vector<std::string> slicePaths(const Request& request, std::size_t count) {
    std::string stem = request.name.empty() ? fs::path(request.path).stem().string() : request.name;
    std::replace(stem.begin(), stem.end(), '/', '_');
    const std::size_t digits = std::max<std::size_t>(3, std::to_string(count).size());
    std::vector<std::string> paths;
    std::error_code error;
    for (std::size_t i = 1; i <= count; ++i) {
        std::string ending = std::to_string(i);
        ending.insert(0, digits - ending.size(), '0').insert(0, "-").append(".wav");
        paths.push_back((fs::path(request.folder) / (stem + ending)).string());
        if (fs::exists(fs::symlink_status(paths.back(), error))) {
            throw std::runtime_error("'" + paths.back() + "' exists already, so no slice was written");
        }
    }
    fs::create_directories(request.folder, error);
    if (error)
        throw std::runtime_error("cannot make the folder '" + request.folder + "': " + error.message());
    return paths;
}

/// Each slice runs from its onset to the next, sample for sample. After a failure none is left.
void writeSlices(const Recording& sound, const std::vector<double>& times,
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
}

void print(const Request& request, const Findings& findings) {
    std::cout << std::fixed;
    if (request.wantsReport) {
        std::cout << findings.report();
    } else if ((request.wantsTempo || request.wantsBeats) && findings.tempo == 0) {
        std::cerr << "wellenwerk: '" << request.path << "' has no steady beat\n";
    } else if (request.wantsTempo) {
        std::cout << std::setprecision(3) << findings.tempo << '\n';
    } else {
        int number = 0;
        for (const double time : request.wantsBeats ? findings.beats() : findings.times) {
            std::cout << time;
            if (request.wantsLabels) std::cout << '\t' << time << '\t' << ++number;
            std::cout << '\n';
        }
    }
}

void run(Request request) {
    if (request.wantsTempo + request.wantsReport + (request.wantsLabels || request.wantsBeats) > 1) {
        throw UsageError("--tempo and --report each go without --labels, --beats and the other");
    }
    const auto* method = std::find(kMethodNames.begin(), kMethodNames.end(), request.method);
    request.settings.method = static_cast<Method>(method - kMethodNames.begin());
    Source source(request.path);
    const Findings findings =
        findOnsets(source.recording(), request.settings, !request.skipsCache, reportProgress);
    if (!request.folder.empty()) {
        writeSlices(source.recording(), findings.times, slicePaths(request, findings.times.size()));
    }
    print(request, findings);
}

Action declare(Options& options) {
    const auto request = std::make_shared<Request>();
    options.add("FILE", request->path, "a sound file").required();
    options.add("--method", request->method, "how onsets are told")
        .oneOf({kMethodNames.begin(), kMethodNames.end()});
    options.add("--threshold", request->settings.threshold, "higher finds fewer onsets, and lower finds more")
        .within(Settings::kLeastThreshold, Settings::kMostThreshold);
    options.add("--min-gap,--mingap", request->settings.minGap, "the least time between onsets (s)")
        .within(Settings::kLeastGap, Settings::kMostGap);
    options.add("--labels", request->wantsLabels, "print the times as an Audacity label file");
    options.add("--beats", request->wantsBeats, "print the beat grid in place of the onsets");
    options.add("--tempo", request->wantsTempo, "print only the tempo, in beats per minute");
    options.add("--report", request->wantsReport, "print duration, tempo, firstbeat and each onset, by name");
    options.add("--slices", request->folder,
                "also write NAME-001.wav ... into this folder, never over a file");
    options.add("--name", request->name, "the NAME of the slices, if not that of FILE");
    options.add("--no-cache", request->skipsCache, "neither read nor write the cache");
    options.footer = "Prints one time in seconds per line. The help page of OnsetData explains the methods.";
    return [request] { run(*request); };
}

const Registration kOnsets("onsets", "Find the onsets and the tempo of a sound file", declare);

}  // namespace
}  // namespace wellenwerk::cli
