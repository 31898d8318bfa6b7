// `wellenwerk directivity`: patterns from recordings and from SOFA files, and the microphones' calibration.
#include "../warning.hpp"
#include "calibrate.hpp"
#include "layouts.hpp"
#include "pattern_output.hpp"
#include "sofa.hpp"

namespace wellenwerk::cli {
namespace {

struct FitRequest {
    std::string recording, layout;
    std::vector<std::string> takes, microphones;
    PatternOutput output;
};

void fit(const FitRequest& request) {
    std::vector<std::string> sounds = request.takes, inputs{request.layout};
    sounds.push_back(request.recording);
    for (const std::string& sound : sounds) {
        inputs.push_back(sound);
        for (const auto& track : tracksOf(sound)) inputs.push_back(track.string());
    }
    request.output.check(inputs);
    std::vector<directivity::Position> positions(directivity::kIcosahedron.begin(),
                                                 directivity::kIcosahedron.end());
    std::vector<double> gains(positions.size(), 1);
    if (!request.layout.empty()) {
        const auto layout = directivity::loadLayout(request.layout);
        for (const std::string& warning : layout.warnings) warn(warning);
        positions = layout.positions;
        gains.assign(layout.gains.begin(), layout.gains.end());
    }
    TrackReader reader(request.recording);
    const auto requireCount = [&](std::size_t count, const std::string& subject) {
        if (count == positions.size()) return;
        throw std::runtime_error(
            subject + " has " + std::to_string(count) + " channels, but " +
            (request.layout.empty() ? "the default layout" : "'" + request.layout + "'") + " has " +
            std::to_string(positions.size()) + " microphones (see --layout)");
    };
    requireCount(reader.channels(), "'" + request.recording + "'");
    if (!request.takes.empty() || !request.microphones.empty())
        gains = calibrate(request.takes, request.microphones, 0.1).gains();
    requireCount(gains.size(), "the calibration");
    const auto spectra = measureSpectra(reader, 0.1, 0.5);
    Radiation radiation;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const directivity::Position& at = positions[i];
        radiation.places.push_back(Point::fromRadians(at.azimuth * kPi / 180, at.elevation * kPi / 180) *
                                   at.radius);
        Levels& levels = radiation.levels.emplace_back();
        for (int band = 0; band < kBands; ++band) {
            const double power =
                spectra[i].power(directivity::bandCentre(band - 0.5), directivity::bandCentre(band + 0.5));
            const bool isRecorded = directivity::bandCentre(band) < reader.sampleRate() / 2.0;
            levels[band] = isRecorded ? directivity::levelOfPower(power * gains[i] * gains[i]) : NAN;
        }
    }
    // Calibrating from the centre has already made up for unequal distances.
    if (!request.takes.empty()) {
        const double radius = Radiation(radiation).equaliseRadii();
        for (Point& place : radiation.places) place = place * (radius / place.length());
    }
    request.output.write(std::move(radiation), request.recording);
}

Action declareFit(Options& options) {
    const auto request = std::make_shared<FitRequest>();
    options.add("RECORDING", request->recording, "a multichannel file, or a folder of mono files").required();
    options.add("-l,--layout", request->layout,
                "the microphones' CSV or IEM JSON file; by default the icosahedron");
    request->output.declare(options, "front");
    options.add("--calibration", request->takes, "a take of pink noise to calibrate with; may be repeated");
    options.add("-m,--microphones", request->microphones,
                "once for each such take: those it covers, as in 1-3,7");
    options.footer = "Prints, for each band, the pattern's range and how far DirectivityFilter is from it.";
    return [request] { fit(*request); };
}

struct ImportRequest {
    std::string path;
    std::optional<double> set;
    bool isColatitude = false;
    PatternOutput output;
};

void importSofa(const ImportRequest& request) {
    request.output.check({request.path});
    Radiation radiation;
    std::vector<std::string> notes;
    try {
        const SofaReader sofa(request.path, request.isColatitude);
        for (const std::string& doubt : sofa.doubts()) warn("'" + request.path + "': " + doubt);
        const std::string stock = std::to_string(sofa.sets()) + " " + sofa.setName();
        const double set = request.set.value_or(1);
        if (set > static_cast<double>(sofa.sets()) || set != std::floor(set))
            throw std::runtime_error("it has " + stock + ", and --measurement names none of them");
        radiation = sofa.read(static_cast<std::size_t>(set) - 1);
        if (!request.set && sofa.sets() > 1)
            warn("this is the first of " + stock + "; --measurement picks another");
        for (const char* name : {"Title", "Organization", "AuthorContact", "License"}) {
            const std::string value = sofa.attribute(name);
            if (!value.empty()) notes.push_back(name + (": " + value));
        }
    } catch (const std::runtime_error& error) {
        throw std::runtime_error("cannot import '" + request.path + "': " + error.what());
    }
    request.output.write(std::move(radiation), request.path, notes);
}

Action declareImport(Options& options) {
    const auto request = std::make_shared<ImportRequest>();
    options.add("SOFA", request->path, "transfer functions or impulse responses").required();
    options.add("--measurement,--receiver", request->set, "which of the file's sets of directions, from 1")
        .within(1, 1e6);
    request->output.declare(options, "none");
    options.add("--colatitude", request->isColatitude,
                "the directions' second angle runs from 0 above to 180 below");
    options.footer = "Prints, for each band, the pattern's range and how far DirectivityFilter is from it.";
    return [request] { importSofa(*request); };
}

const Work kCalibrating(jobTypeOf<directivity::Calibrate>, runCalibrate);
const Registration kDirectivity("directivity", "Make directivity patterns, and calibrate microphones");
const Registration kFit("directivity fit", "Make a pattern from a multichannel recording", declareFit);
const Registration kImport("directivity import", "Make a pattern from a SOFA file", declareImport);
const Registration kCalibrate("directivity calibrate", "Find the microphones' gains from pink noise",
                              declareCalibrate);

}  // namespace
}  // namespace wellenwerk::cli
