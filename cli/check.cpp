// `wellenwerk check`: the self-test, with the trials that only the program can make.
#include "check/check.hpp"

#include <sndfile.h>

#include "catalogue.hpp"
#include "child.hpp"
#include "directivity/netcdf_file.hpp"
#include "jobs.hpp"
#include "replies.hpp"
#include "sound_file.hpp"
#include "wellenwerk/support/files.hpp"
#include "wellenwerk/support/simd/isa.hpp"

namespace wellenwerk::cli {
namespace {

struct Format {
    const char* name;
    const char* ending;
    int code;
};

constexpr std::array kFormats{Format{"WAV", ".wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16},
                              Format{"AIFF", ".aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_24},
                              Format{"CAF", ".caf", SF_FORMAT_CAF | SF_FORMAT_FLOAT},
                              Format{"FLAC", ".flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
                              Format{"Ogg Vorbis", ".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
                              Format{"Opus", ".opus", SF_FORMAT_OGG | SF_FORMAT_OPUS}};
constexpr int kRate = 48000;

/// False if this build lacks the format.
bool reads(const Format& format, const std::string& path) {
    std::vector<float> tone(kRate / 5);
    for (std::size_t i = 0; i < tone.size(); ++i) tone[i] = 0.5f * std::sin(0.05f * static_cast<float>(i));
    SF_INFO info{0, kRate, 1, format.code, 0, 0};
    SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
    if (!file && &format == kFormats.data()) throw std::runtime_error(sf_strerror(nullptr));
    if (!file) return false;
    sf_writef_float(file, tone.data(), static_cast<sf_count_t>(tone.size()));
    sf_close(file);
    const std::vector<float> copy = readSound(path).samples;
    const std::size_t middle = tone.size() / 2;
    if (copy.size() == tone.size() && std::equal(&tone[middle], &tone[middle + 500], &copy[middle],
                                                 [](float a, float b) { return std::abs(a - b) < 0.05f; }))
        return true;
    throw std::runtime_error(std::string("a tone came back changed from ") + format.name);
}

/// Not every build can write MP3, but silent frames are only their headers.
bool readsMp3(const std::string& path) {
    constexpr int kCount = 20, kBytes = 384, kFrames = 1152;  // MPEG-1 at 128 kbit/s and 48 kHz, mono
    std::string frames;
    for (int i = 0; i < kCount; ++i) frames += "\xFF\xFB\x94\xC0" + std::string(kBytes - 4, '\0');
    replaceFile(path, {frames});
    try {
        return readSound(path).frames() > (kCount - 2) * std::int64_t{kFrames};
    } catch (const std::runtime_error&) {
        return false;
    }
}

std::string tryFormats() {
    const check::TrialFolder folder;
    std::string read, unread;
    const auto add = [&](const char* name, bool isRead) {
        std::string& list = isRead ? read : unread;
        list += (list.empty() ? "" : ", ") + std::string(name);
    };
    for (const Format& format : kFormats)
        add(format.name, reads(format, folder.path() + "/tone" + format.ending));
    add("MP3", readsMp3(folder.path() + "/silence.mp3"));
    add("SOFA", NetcdfFile::hasLibrary());
    add("M4A and video (through FFmpeg)", !findProgram("ffmpeg").empty());
    return "reads " + read + (unread.empty() ? "" : "; not " + unread);
}

void tryProgram(check::Report& report) {
    const simd::Isa chosen = simd::active;
    for (const simd::Isa isa : {simd::Isa::Base, simd::Isa::Avx2}) {
        if (!simd::isSupported(isa)) continue;
        simd::active = isa;
        report.attempt(simd::name(isa), [] { return check::playInstruments(allProcessors()); });
    }
    simd::active = chosen;
    report.attempt("formats", tryFormats);
}

/// Started along PATH, it knows only its name.
std::string ownFolder() {
    namespace fs = std::filesystem;
    const fs::path folder = fs::u8path(packagedProgram()).parent_path().parent_path();
    return (folder.empty() ? fs::u8path(findProgram("wellenwerk")).parent_path() : fs::absolute(folder))
        .u8string();
}

Values runQuietly(const JobType& job, Values inputs) {
    JobCall call;
    call.inputs = std::move(inputs);
    runHere(job, call);
    return call.results;
}

void run(bool isForHost) {
    check::Report report;
    if (!isForHost) {
        check::noteBuild(report);
        report.note("program's folder", ownFolder());
    }
    tryProgram(report);
    if (!isForHost) {
        report.attempt("jobs", [] { return check::tryJobs(runQuietly); });
        check::tryFolders(report, "");
    }
    std::vector<std::string> lines = report.lines();
    const bool hasFailed = !isForHost && !report.failures().empty();
    if (!isForHost && !hasFailed) lines.push_back(report.verdict());
    if (!hasFailed && answer(check::Check::results, {lines, 1.0})) return;
    for (const std::string& line : lines) {
        if (!replies.isJson) std::cout << line << std::endl;
    }
    if (hasFailed) throw std::runtime_error(report.verdict());
}

Action declareCheck(Options& options) {
    const auto isForHost = std::make_shared<bool>();
    options.add("--for-host", *isForHost,
                "print only the trials that a host's check cannot make, and no verdict");
    return [isForHost] { run(*isForHost); };
}

const Registration kCheck("check", "Test this installation, and print what a bug report needs", declareCheck);

}  // namespace
}  // namespace wellenwerk::cli
