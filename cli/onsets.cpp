// `wellenwerk onsets`: the onsets and the tempo of a sound file, and the slices between the onsets.
#include <iomanip>
#include <iostream>

#include "jobs.hpp"
#include "wellenwerk/turntable/jobs.hpp"

namespace wellenwerk::cli {
namespace {

using turntable::FindOnsets;
using turntable::WriteSlices;
using turntable::onsets::Findings;

struct OnsetsRequest {
    JobOptions finding{jobTypeOf<FindOnsets>}, slicing{jobTypeOf<WriteSlices>};
    bool wantsLabels = false, wantsTempo = false, wantsBeats = false, wantsReport = false;
};

void print(const OnsetsRequest& request, const JobCall& call) {
    Findings findings;
    findings.times = call.results[FindOnsets::Times].numbers;
    findings.duration = call.results[FindOnsets::Duration].number();
    findings.tempo = call.results[FindOnsets::Tempo].number();
    findings.firstBeat = call.results[FindOnsets::FirstBeat].number();
    std::cout << std::fixed;
    if (request.wantsReport) {
        std::cout << findings.report();
    } else if ((request.wantsTempo || request.wantsBeats) && findings.tempo == 0) {
        std::cerr << "wellenwerk: '" << call[FindOnsets::Sound].text() << "' has no steady beat\n";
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

void run(const OnsetsRequest& request) {
    if (request.wantsTempo + request.wantsReport + (request.wantsLabels || request.wantsBeats) > 1) {
        throw UsageError("--tempo and --report each go without --labels, --beats and the other");
    }
    JobCall found, sliced;
    found.inputs = request.finding.inputs();
    sliced.inputs = request.slicing.inputs();
    runHere(jobTypeOf<FindOnsets>, found);
    std::vector<Field> fields(FindOnsets::results.begin(), FindOnsets::results.end());
    if (!sliced[WriteSlices::Folder].text().empty()) {
        sliced.inputs[WriteSlices::Sound] = found[FindOnsets::Sound];
        sliced.inputs[WriteSlices::Times] = found.results[FindOnsets::Times];
        runHere(jobTypeOf<WriteSlices>, sliced);
        fields.push_back(WriteSlices::results[WriteSlices::Files]);
        found.results.push_back(sliced.results[WriteSlices::Files]);
    }
    if (!answer({fields.data(), static_cast<int>(fields.size())}, found.results)) print(request, found);
}

Action declareOnsets(Options& options) {
    const auto request = std::make_shared<OnsetsRequest>();
    request->finding.add(options, FindOnsets::Sound, "FILE");
    request->finding.addFrom(options, FindOnsets::Method);
    options.add("--labels", request->wantsLabels, "print the times as an Audacity label file");
    options.add("--beats", request->wantsBeats, "print the beat grid in place of the onsets");
    options.add("--tempo", request->wantsTempo, "print only the tempo, in beats per minute");
    options.add("--report", request->wantsReport, "print duration, tempo, firstbeat and each onset, by name");
    request->slicing.add(options, WriteSlices::Folder, "--slices").isRequired = false;
    request->slicing.add(options, WriteSlices::Name);
    options.footer = "Prints one time in seconds per line. The help page of OnsetData explains the methods.";
    return [request] { run(*request); };
}

const Registration kOnsets("onsets", "Find the onsets and the tempo of a sound file", declareOnsets);

}  // namespace
}  // namespace wellenwerk::cli
