// Tells sclang which files of a folder may hold sound.
#include "sound/endings.hpp"

#include "command.hpp"
#include "job_json.hpp"
#include "replies.hpp"

namespace wellenwerk::cli {
namespace {

void print() {
    static constexpr std::array kResults{field::text("endings", "with their dots, set apart by spaces")};
    std::string all = std::string(kSoundEndings) + kFfmpegEndings + kMediaEndings;
    all.pop_back();
    if (replies.isJson) return replies.finish(json::results(kResults, {all}));
    std::cout << all << '\n';
}

const Registration kEndingsCommand("endings", "Print the endings of the files that may hold sound",
                                   [](Options&) -> Action { return print; });

}  // namespace
}  // namespace wellenwerk::cli
