// The text file of a network of masses. network_messages.cpp tries the messages that may stand in one.
#include <array>
#include <cmath>
#include <stdexcept>

#include "networks.hpp"
#include "networks_file.hpp"
#include "target.hpp"

namespace wellenwerk::fuzz {
namespace {

using namespace networks;

struct Empty {
    explicit Empty(const Shape& shape)
        : words(static_cast<std::size_t>(Model::wordsFor(shape))),
          model(Model::format(words.data(), shape)) {}
    std::vector<float> words;
    Model model;
};

constexpr Shape kPlane{2, Dialect::Control, 60, 120, 8, 8}, kLine{1, Dialect::Signal, 60, 120, 8, 8};

template <const Shape& Sizes>
Seeds networkSeeds() {
    const std::string typed =
        "wellenwerk-network 1\nstring s 2 3 0.1 6\nring r 2 3 0 4\nsheet h 2 3 0 3 3\ncloth c 1 3 0 2 2\n"
        "bar b 1 3 0 4\ncloud g 2 5 0.5 3\ncontact g s 0.1 2\nplace s 1\ntune s 1,5;\n"
        "pickup s 0 0.2\ndrive s 0 0.3\nbowinlets s 0.2 0 1\ntouch s 0.5 b 0.5 0.1\nrattle h 0.5 0.1\n"
        "pluck s 0.3 1\nstrike 2 0 1\nrestore table \"a%22\" 0 1\nrestore tabLink t 1 0 1 a a 0.1\n" +
        std::string(Sizes.dimensions == 1 ? "gravity -1\n" : "gravity 0 -1\n");
    const Empty net(Sizes);
    readText(net.model, typed, "seed");
    return {typed, textOf(net.model)};
}

template <const Shape& Sizes>
void readNetwork(const std::string& input) {
    const Empty net(Sizes);
    readText(net.model, input, "input");
    std::array<float, 4> in{}, out{};
    const float* from = in.data();
    float* to = out.data();
    if (net.model.isSignal()) {
        run(net.model, {{&from, 1}, {&to, 1}, 4});
    } else {
        step(net.model);
    }
    for (const float sample : out) require(std::isfinite(sample), "the sound is finite");

    const Empty copy(Sizes);
    try {
        readText(copy.model, textOf(net.model), "copy");
    } catch (const std::runtime_error& error) {
        std::fprintf(stderr, "%s\n", error.what());
        require(false, "what is written can be read");
    }
    require(copy.model.masses() == net.model.masses() && copy.model.links() == net.model.links(),
            "the copy is whole");
}

const Registration kNetworkTargets[] = {
    {"control-network", {networkSeeds<kPlane>, readNetwork<kPlane>}},
    {"signal-network", {networkSeeds<kLine>, readNetwork<kLine>}},
};

}  // namespace
}  // namespace wellenwerk::fuzz
