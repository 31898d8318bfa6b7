// Processors side by side on several threads, as in supernova's ParGroup.
#include <boost/test/unit_test.hpp>
#include <shared_mutex>

#include "tables/scene.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"

#include "together.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

Samples emptyStore(std::string_view name) {
    for (const StoreType* type : allStores()) {
        if (name != type->name) continue;
        const Setup setup = Setup::defaults(type->params, 48000);
        Samples words(type->size(setup));
        type->format(setup, words.data());
        return words;
    }
    throw std::logic_error("allStores() lacks " + std::string(name));
}

/// One Buffer of each kind, for all who ask.
struct Buffers {
    std::map<Holds, Samples> contents{
        {Holds::Sound, sine(12000, 310, 0.5)},
        {Holds::Table, sine(12000, 310, 0.5)},
        {Holds::Wavesets, emptyStore("WavesetData")},
        {Holds::Basin, emptyStore("WaterMesh")},
        {Holds::Pattern, directivity::makePattern(directivity::saxophonePattern(), 48000)},
    };
    std::map<Holds, std::shared_mutex> locks;
};

/// It locks what its table says that it writes or reads, as the adapter does.
class Synth {
public:
    Synth(const Blueprint& blueprint, Buffers& buffers) : scene(blueprint) {
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            const bool isWanted = param.isRequired || param.holds == Holds::Pattern;
            if (param.kind != Kind::Storage || !isWanted) continue;
            scene.player.attach(id, buffers.contents.at(param.holds));
            writes_[&buffers.locks[param.holds]] |= param.isWritten;
        }
        // MeshRain hears nothing but rain.
        if (const int rain = findParam(blueprint.params, "rain"); rain >= 0) scene.player.set(rain, 500);
    }

    void construct() const {
        std::vector<std::byte> memory(scene.player.memory());
        Runner::create(memory.data(), scene.player.blueprint(), scene.player.setup());
    }

    void play(int frames) {
        for (const auto& [lock, isWritten] : writes_) isWritten ? lock->lock() : lock->lock_shared();
        loudest = std::max(loudest, scene.run(frames));
        for (const auto& [lock, isWritten] : writes_) isWritten ? lock->unlock() : lock->unlock_shared();
    }

    bool isWriter() const {
        return std::any_of(writes_.begin(), writes_.end(), [](const auto& entry) { return entry.second; });
    }

    Scene scene;
    double loudest = 0;

private:
    std::map<std::shared_mutex*, bool> writes_;
};

}  // namespace

BOOST_AUTO_TEST_CASE(twins_of_every_processor_play_at_once_on_shared_storage) {
    Buffers buffers;
    std::list<Synth> writers, others;
    for (const Blueprint* blueprint : allProcessors()) {
        for (int twin = 0; twin < 2; ++twin) {
            if (others.emplace_back(*blueprint, buffers).isWriter())
                writers.splice(writers.end(), others, std::prev(others.end()));
        }
    }
    BOOST_TEST(writers.size() >= 4U);
    for (int round = 0; round < 6; ++round) {
        for (std::list<Synth>* group : {&writers, &others}) {
            for (auto twin = group->begin(); twin != group->end(); std::advance(twin, 2)) {
                together(2, [&](int i) {
                    if (round == 0) std::next(twin, i)->construct();
                    std::next(twin, i)->play(2048);
                });
            }
        }
    }
    for (const Synth& synth : others) {
        BOOST_TEST_CONTEXT(synth.scene.player.blueprint().name) {
            BOOST_TEST(synth.scene.isFinite);
            BOOST_TEST(synth.loudest > 1e-4);
        }
    }
}
