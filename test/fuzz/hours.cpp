// Opening hours, which arrive by OSC and from a settings file.
#include "catalogue/opening_hours.hpp"
#include "target.hpp"

namespace wellenwerk::fuzz {
namespace {

void readHours(const std::string& input) {
    const std::vector<std::string> words = hours::wordsIn({input});
    const hours::Week week = hours::weekOf(words);
    require(hours::weekOf(hours::wordsIn(words)) == week, "its words mean the same as the text");
}

Seeds hoursSeeds() { return {"always", "10-18", "Tue-Fri 10-13 14:00-18:30, sat sun 20:00-2:00"}; }

const Registration kHoursTarget{"opening-hours", {hoursSeeds, readHours}};

}  // namespace
}  // namespace wellenwerk::fuzz
