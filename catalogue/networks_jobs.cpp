// A server's work on a network's file. These jobs belong to MassNet, and are not listed with the others.
#include "all_jobs.hpp"
#include "networks_file.hpp"

namespace wellenwerk {
namespace {

using networks::Model;

Model modelIn(const Value& value) {
    const Model model(value.storage);
    if (!model) throw std::runtime_error("the Buffer is not a network of masses");
    return model;
}

struct ReadNetwork {
    static constexpr const char* name = "readNetwork";
    static constexpr const char* summary = "makes a network of a file";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::store("net", Holds::Table, "the network whose sizes and rate it gets").required(),
        field::inPath("path", "the file").required(),
    };
    WELLENWERK_ENUM(Id, params, Net, Path);
    static constexpr std::array results{field::store("net", Holds::Table, "the new network")};

    static void run(JobCall& call) {
        const Model former = modelIn(call[Net]);
        std::vector<float> words(static_cast<std::size_t>(Model::wordsFor(former.shape())));
        const Model model = Model::format(words.data(), former.shape(), former.header().rate);
        model.header().topology = former.header().topology + 1;
        model.header().constants = former.header().constants + 1;
        for (const std::string& warning : networks::readFile(model, call[Path].text())) call.warn(warning);
        call.results[0] = {std::move(words), 1, call.sampleRate};
    }
};

struct WriteNetwork {
    static constexpr const char* name = "writeNetwork";
    static constexpr const char* summary = "saves a network, while it moves on";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::store("net", Holds::Table, "the network").required(),
        field::outPath("path", "the file").required(),
    };
    WELLENWERK_ENUM(Id, params, Net, Path);
    static constexpr std::array results{field::number("masses", "", "how many were written")};

    static void run(JobCall& call) {
        const Model model = modelIn(call[Net]);
        networks::writeFile(model, call[Path].text());
        call.results[0] = static_cast<double>(model.masses());
    }
};

}  // namespace

JobTypes networksJobs() { return jobTypesOf<ReadNetwork, WriteNetwork>; }

}  // namespace wellenwerk
