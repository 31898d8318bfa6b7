#include <boost/test/unit_test.hpp>

#include "catalogue.hpp"
#include "check/check.hpp"

using namespace wellenwerk;

namespace {

const Blueprint* victim = nullptr;

/// What the self-test says while one processor is spoilt.
std::string verdictOn(const std::string& name, void (*spoil)(Blueprint&)) {
    std::vector<const Blueprint*> processors = allProcessors();
    const auto place = std::find_if(processors.begin(), processors.end(),
                                    [&](const Blueprint* blueprint) { return name == blueprint->name; });
    victim = *place;
    Blueprint spoilt = *victim;
    spoil(spoilt);
    *place = &spoilt;
    check::Report report;
    report.attempt("trial", [&] { return check::playInstruments(processors); });
    return report.lines()[0];
}

void soften(Blueprint& blueprint) {
    blueprint.process = [](void* processor, const Block& block) {
        const Fault fault = victim->process(processor, block);
        for (int i = 0; i < block.frames; ++i) block.out()[i] *= 0.98f;
        return fault;
    };
}

void detune(Blueprint& blueprint) {
    blueprint.create = [](const Setup& setup, Arena& arena) {
        Setup wrong = setup;
        wrong.sampleRate *= 1.06;
        return victim->create(wrong, arena);
    };
}

void expectBlame(const std::string& line, const std::string& name) {
    BOOST_TEST((line.rfind("FAILED", 0) == 0 && line.find(name) != line.npos), name << ": " << line);
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_self_test_passes_while_nothing_is_spoilt) {
    BOOST_TEST(verdictOn("MeshProbe", [](Blueprint&) {}).substr(0, 2) == "ok");
}

BOOST_AUTO_TEST_CASE(the_self_test_names_a_processor_that_is_too_soft) {
    for (const char* name : {"WavesetGetFeature", "WavesetSynthContinuous", "LoopBufferScratch",
                             "DirectivityInterp", "DirectivitySpectral"})
        expectBlame(verdictOn(name, soften), name);
}

BOOST_AUTO_TEST_CASE(the_self_test_names_a_processor_that_is_a_semitone_flat) {
    for (const char* name : {"LoopBufferScratch", "WaterMeshRun", "PassageChroma"})
        expectBlame(verdictOn(name, detune), name);
}
