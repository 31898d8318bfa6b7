// The self-test's trials of folders, files and jobs.
#include <random>

#include "../all_jobs.hpp"
#include "../settings_folder.hpp"
#include "check.hpp"
#include "wellenwerk/support/cache.hpp"

namespace wellenwerk::check {
namespace {

namespace fs = std::filesystem;

constexpr const char* kUmlauts =
    "Gr\xC3\xBC\xC3\x9F"
    "e \xE6\xB3\xA2";

std::string tryFolder(const std::string& path) {
    if (path.empty()) throw std::runtime_error("there is no home folder");
    const TrialFolder folder(path);
    const std::string name = folder.path() + "/" + kUmlauts + ".txt";
    replaceFile(name, {kUmlauts});
    std::array<char, 32> text{};
    const File file = openFile(name, "rb");
    if (!file || !std::fgets(text.data(), text.size(), file.get()) || text.data() != std::string(kUmlauts))
        throw std::runtime_error("cannot read back '" + name + "'");
    return path + " can be written, with umlauts too";
}

}  // namespace

TrialFolder::TrialFolder(const std::string& parent) {
    const std::string above = parent.empty() ? fs::temp_directory_path().u8string() : parent;
    path_ = above + "/wellenwerk " + kUmlauts + " " + std::to_string(std::random_device()());
    std::error_code error;
    fs::create_directories(fs::u8path(path_), error);
    if (error) throw std::runtime_error("cannot write into '" + above + "': " + error.message());
}

TrialFolder::~TrialFolder() {
    std::error_code ignored;
    fs::remove_all(fs::u8path(path_), ignored);
}

void tryFolders(Report& report, const std::string& settings) {
    report.attempt("settings", [&] { return tryFolder(settings.empty() ? settings::pdFolder() : settings); });
    report.attempt("cache", [] { return tryFolder(Cache::root().u8string()); });
}

std::string tryJobs(const RunJob& run) {
    constexpr int kRate = 48000, kPause = kRate / 4, kBursts = 3;
    std::vector<float> sound((kBursts + 1) * std::size_t{kPause});
    for (std::size_t i = kPause; i < sound.size(); ++i) {
        const auto age = static_cast<double>(i % kPause);
        sound[i] = static_cast<float>(0.5 * std::exp(-age / 500) * std::sin(age * age / 100));
    }
    const TrialFolder folder;
    const std::string file =
        run(findJob("writeSlices"), {Value(sound, 1, kRate), 0.0, folder.path(), std::string(kUmlauts)})[0]
            .text();
    const Value copy = run(findJob("readSound"), {file})[0];
    if (!copy.words || *copy.words != sound) throw std::runtime_error("'" + file + "' came back changed");

    const JobType& finder = findJob("findOnsets");
    Values inputs(finder.params.size());
    inputs[0] = file;
    inputs[findField(finder.params, "noCache")] = 1.0;
    const std::vector<double> times = run(finder, inputs)[0].numbers;
    bool isRight = times.size() == kBursts;
    for (int i = 0; isRight && i < kBursts; ++i)
        isRight = std::abs(times[i] * kRate - (i + 1) * kPause) < kRate / 100.0;
    if (!isRight) throw std::runtime_error("findOnsets misses the onsets of three bursts");
    return "wrote a sound under a name with umlauts, read it back, and found its onsets";
}

}  // namespace wellenwerk::check
