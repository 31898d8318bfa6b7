// The messages to a network of masses, as a patch sends them: each is obeyed or refused, and the network goes
// on. The first character chooses one of the six objects, and each line after it is a message.
#include <cmath>

#include "networks_file.hpp"
#include "target.hpp"
#include "test/core/networks/net.hpp"

namespace wellenwerk::fuzz {
namespace {

using networks::Dialect;

Seeds messageSeeds() {
    const std::string named =
        "\nmass a 0 1 0\nmass b 1 2 1 1\nmass b 1 1 2 0 1\nlink l a b 0.1 0.01 2 0 9\ntLink t 1 2 0.1 0 1 1 "
        "1\n"
        "tabLink u 0 2 x 1 y 1\nhinge h 0 1 2 0.1 0\nforce b 1 1 1\nposX b x 2\nsetK 0 2 0.2\nsetLCurrent l "
        "0.5\n"
        "setEnd 0 1 2\nsetMassId 1 c\nsetInactive t\nsetDEnv 0.1\nmin -2 -2 -2\ngrabMass 0 0 1\nbang\n"
        "massPosT x b\nlinkLengthL\nlinkEndT y\nmassSpeedStd\nclosestMassN 2 0 0\nmassDistance\nget "
        "massesPos\n"
        "testMassT x posXSup 0\ntestLink t lengthSup 1\nlinkInfo\nprint\niCircle b 0 0 1 0.1 1\n"
        "iMatrix -1 1 0 1 0 1 2 2 x y\niPlane b 0 0 1 0 0 0 0.1\niCylinder 1 0 0 1 0 0 0 1 0.1\n"
        "delMass 1\ndelLink l\nlimit 3\nforceX 1 nan\nforceX 1 1e30\nbang\nreset";
    const std::string numbered =
        "\nmass 0 0\nmass 1 1 0 0\nlink 0 1 0.1 0 1\nNLlink 0 1 0.1 0 2 0 -1 1\ninForceX 0 1 1\ninPosX 0 0 "
        "1\n"
        "outPosX 0 1 1\noutSpeed 0 1 1\nsetNLK 0 0.2 3\nsetNLLCurrent 0\nsetM 1 0\nsetK 0 inf\nbang";
    const std::string played =
        "\nrate 100\nstring s 2 3 0.1 6\nring r 2 3 0 4\nsheet h 2 3 0 3 3\ncloth c 1 3 0 2 2\nbar b 1 3 0 "
        "4\n"
        "cloud g 2 5 0.5 3\ncontact g s 0.1 2\ngravity -1\nplace s 1\ntune s 3\npickup s 0 0.2\ndrive s 0 "
        "0.3\n"
        "bow s 0.1 0.3 0.5\nbowinlets r 0.2 0 0\ntouch s 0.5 b 0.5 0.1\nrattle h 0.5 0.1\npluck s 0.3 1\n"
        "strike 2 0 1\nhold 2 1 1 1\ncolumns 3\nsketch\nbang\nletgo\nsheet s 2 3 0 3 4\nring h 2 3 0 "
        "5\nrelease s\ndelMass 3\nbang";
    Seeds seeds;
    for (const char object : std::string("012345")) {
        for (const std::string& messages : {named, numbered, played}) seeds.push_back(object + messages);
    }
    return seeds;
}

void sendMessages(const std::string& input) {
    const int object = input.empty() ? 0 : static_cast<unsigned char>(input[0]) % 6;
    test::Net net({1 + object % 3, object < 3 ? Dialect::Control : Dialect::Signal, 40, 80, 8, 8});
    net.arrays = {{"x", {0, 0.5f, -1, 2, NAN}}, {"y", {1, 0, 3, 1e30f}}, {"empty", {}}};
    std::istringstream lines(input.substr(!input.empty()));
    std::size_t count = 0;
    for (std::string line; std::getline(lines, line);) {
        std::string selector;
        if (line.find(',') != line.npos || !(std::istringstream(line) >> selector)) continue;
        // Writing it out is slow, so it is done for some lines only. Two messages warn of what they have
        // done.
        const bool isWatched = ++count % 8 == input.size() % 8 && selector != "bang" && selector != "rate";
        const std::string before = isWatched ? textOf(net.model) : "";
        net.faults.clear();
        net.tell(line);
        if (isWatched && !net.faults.empty()) {
            require(net.faults.size() == 1, "a refusal is one line");
            require(textOf(net.model) == before, "a refused message changes nothing");
        }
        if (!net.model.isSignal()) continue;
        for (const float sample : net.play(2, 0.5f)) require(std::isfinite(sample), "the sound is finite");
    }
}

const Registration kNetworkMessagesTarget{"network-messages", {messageSeeds, sendMessages}};

}  // namespace
}  // namespace wellenwerk::fuzz
