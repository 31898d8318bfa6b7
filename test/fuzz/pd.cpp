// What the Pd externals read: cached onsets, and their settings.
#include "catalogue/settings_text.hpp"
#include "target.hpp"
#include "wellenwerk/turntable/onsets/findings.hpp"

namespace wellenwerk::fuzz {
namespace {

using turntable::onsets::Findings;

void readOnsets(const std::string& input) {
    const Findings findings = Findings::fromReport(input);
    require(Findings::fromReport(findings.report()).times.size() == findings.times.size(), "a copy is whole");
    const std::vector<double> beats = findings.beats();
    require(std::is_sorted(beats.begin(), beats.end()), "beats are in order");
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

const Registration kPdTargets[] = {
    {"onsets",
     {[] {
          return Seeds{Findings{4, 120, 0.25, {0.25, 0.75}}.report()};
      },
      readOnsets}},
    {"settings", {settingSeeds, readSettings}},
};

}  // namespace
}  // namespace wellenwerk::fuzz
