// What the Pd externals read: the program's replies, and their settings.
#include <cmath>

#include "catalogue/settings_text.hpp"
#include "pd/passages/report.hpp"
#include "pd/replies.hpp"
#include "target.hpp"
#include "wellenwerk/turntable/onsets/findings.hpp"

namespace wellenwerk::fuzz {
namespace {

using namespace pd;
using turntable::onsets::Findings;

void readSound(const std::string& input) {
    const DecodedSound sound(input);
    if (sound.frames() == 0) return;
    require(sound.sampleRate > 0 && std::isfinite(sound.sampleRate), "a sound has a rate");
    const float last = sound.at(sound.frames() - 1, sound.channels - 1);
    require(std::isnan(last) || last == sound.interleaved().back(), "both ways to the samples agree");
}

void readCalibration(const std::string& input) {
    for (const float gain : readGains(input)) require(std::isfinite(gain), "a gain is finite");
}

void readErrors(const std::string& input) {
    std::string text = input, message = "none";
    std::atomic<float> progress{0};
    readMessages(text, progress, message);
    require(progress >= 0 && progress <= 1, "progress is from 0 to 1");
    require((text + message).find('\n') == std::string::npos, "whole lines are taken one by one");
}

/// The cache holds the same text.
void readOnsets(const std::string& input) {
    const Findings findings = Findings::fromReport(input);
    require(Findings::fromReport(findings.report()).times.size() == findings.times.size(), "a copy is whole");
    const std::vector<double> beats = findings.beats();
    require(std::is_sorted(beats.begin(), beats.end()), "beats are in order");
}

Seeds passageSeeds() {
    return {
        "problem\tcannot read 'a%09b'\nmark\t1\t50%25\ta.wav\t1.5\t4\t1\t0\t48000\t2\t\t0 2.5\n"
        "match\t1\t50%25\tb.wav\t7\t10\t0.8\t-2\t44100\t1\tclip.wav\t0 1 1 3\n"};
}

void readPassages(const std::string& input) {
    const PassageReport report = PassageReport::parse(input);
    for (const FoundPassage& passage : report.passages) {
        require(passage.mark < report.passages.size(), "a passage's mark exists");
        for (const double time : {-1.0, 0.0, 0.7, 1e9}) {
            const double place = passage.placeAt(time);
            require(place >= 0 && place <= 1, "a place is from 0 to 1");
            require(std::isfinite(passage.timeAt(place)), "a time is finite");
        }
    }
}

Seeds settingSeeds() {
    const settings::Values values{{"gain", {0.5, -3.0}}, {"file", {std::string("a b%_.wav")}}};
    return {textOf(values, settings::kPd), textOf(values, settings::kSclang)};
}

void readSettings(const std::string& input) {
    const settings::Form& form = input.rfind("version", 0) == 0 ? settings::kSclang : settings::kPd;
    settings::Values plain;
    for (const auto& [key, items] : parse(input, "settings", form).values) {
        if (std::all_of(key.begin(), key.end(), settings::isPlain)) plain[key] = items;
    }
    const settings::Values copy = parse(textOf(plain, form), "copy", form).values;
    require(!form.isSingle || copy == plain, "a copy is the same");  // doubles are kept to 15 digits
}

const Registration registrations[] = {
    {"decoded-sound", {[] { return Seeds{"48000 2\n" + std::string(16, '>')}; }, readSound}},
    {"gains", {[] { return Seeds{"1.000000\n0.501187\n"}; }, readCalibration}},
    {"messages", {[] { return Seeds{"progress 0.42\nwellenwerk: cannot read 'a'\nprog"}; }, readErrors}},
    {"onsets",
     {[] {
          return Seeds{Findings{4, 120, 0.25, {0.25, 0.75}}.report()};
      },
      readOnsets}},
    {"passage-report", {passageSeeds, readPassages}},
    {"settings", {settingSeeds, readSettings}},
};

}  // namespace
}  // namespace wellenwerk::fuzz
