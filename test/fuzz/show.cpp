// What pages send to `wellenwerk show`: their messages, and what their requests ask for.
#include <array>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "cli/show/door.hpp"
#include "cli/show/touches.hpp"
#include "target.hpp"

namespace wellenwerk::fuzz {
namespace {

using namespace show;

/// Follows what the host would hold.
struct Host {
    std::set<std::string> held;

    void hear(std::string_view message) {
        if (forcesOf(message)) return;
        const auto json = nlohmann::json::parse(textOf(message));
        const std::string type = json.at("type");
        for (const auto& [key, value] : json.items())
            require(key == "type" || value.is_number(), "only numbers pass");
        if (type == "letgo") return require(held.erase("mass") == 1, "only what is held is let go");
        if (type == "hold") return void(held.insert("mass"));
        for (const char* axis : {"x", "y"})
            require(json.at(axis) >= 0 && json.at(axis) <= 1, "it is in the basin");
        if (type == "stone") return;
        const int id = json.at("id");
        require(id >= 0 && id < kFingers, "the host has that finger");
        const std::string name = type + std::to_string(id);
        if (json.at(type == "key" ? "down" : "press") > 0) return void(held.insert(name));
        require(held.erase(name) == 1, "only what is down is lifted");
    }
};

/// Each line is a message. Its first byte chooses the page, and whether the host is reading.
void touch(const std::string& input) {
    Host host;
    bool isReading = true;
    Touches touches([&](std::string_view message, bool isRelease) {
        if (isReading || isRelease) host.hear(message);
        return isReading || isRelease;
    });
    std::array<Toucher, 2> pages;
    std::istringstream lines(input);
    for (std::string line; std::getline(lines, line);) {
        if (line.empty()) continue;
        isReading = (line[0] & 2) == 0;
        touches.receive(pages[line[0] & 1], std::string_view(line).substr(1), 1);
    }
    for (const Toucher& page : pages) touches.leave(page);
    require(host.held.empty(), "nothing stays down when all have left");
}

Seeds touchSeeds() {
    std::string all;
    for (const char* text :
         {R"({"type":"stone","x":0.5,"y":0.25,"force":1})",
          R"({"type":"finger","id":7,"x":0,"y":1,"press":0.5})", R"({"type":"finger","id":7,"press":0})",
          R"({"type":"hold","mass":3,"x":-1,"y":0,"z":1e3})",
          R"({"type":"key","id":2,"column":1,"row":3,"x":0.1,"y":0.9,"down":true})", R"({"type":"letgo"})"})
        all += '0' + packText(text) + "\n1" + packText(text) + '\n';
    return {all, '0' + Packer(show::Kind::Forces).u32(2).u32(2).array("abcd", 4).take()};
}

/// The lines are the target, the Host and the Origin.
void knock(const std::string& input) {
    std::istringstream lines(input);
    std::string target, host, origin;
    for (std::string* line : {&target, &host, &origin}) std::getline(lines, *line);
    const Verdict verdict = Door{true, "play", "watch", "stage"}.judge({target, host, origin, true});
    if (verdict.refusal != nullptr) return;
    require(target.rfind(verdict.role == Role::Player ? "/play" : "/watch", 0) == 0,
            "a role needs its secret");
    require(origin.size() == host.size() + 7, "the origin is the host");
    require(host.find_first_of(" ;'\r") == std::string::npos, "the host is fit for a header");
}

Seeds knockSeeds() {
    return {"/play/socket?kiosk=1\n127.0.0.1:80\nhttp://127.0.0.1:80",
            "/watch\nStage.local\nhttp://stage.local"};
}

const Registration touchRegistration{"show-touches", {touchSeeds, touch}};
const Registration knockRegistration{"show-requests", {knockSeeds, knock}};

}  // namespace
}  // namespace wellenwerk::fuzz
