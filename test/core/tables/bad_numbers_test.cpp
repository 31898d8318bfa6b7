#include <boost/test/unit_test.hpp>

#include "scene.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

BOOST_AUTO_TEST_CASE(every_processor_outlives_numbers_that_are_not_finite) {
    for (const Blueprint* blueprint : allProcessors()) {
        for (int id = 0; id < blueprint->params.size(); ++id) {
            const Param& param = blueprint->params[id];
            if (param.kind == Kind::Storage) continue;
            for (const float bad : {kNaN, kInfinity, -kInfinity}) {
                BOOST_TEST_INFO_SCOPE(blueprint->name << ", " << param.name << " = " << bad);
                Scene scene(*blueprint, param.kind == Kind::Fixed ? std::vector{std::pair{id, bad}}
                                                                  : std::vector<std::pair<int, float>>{});
                if (param.kind != Kind::Fixed) {
                    Samples signal = Scene::signalFor(param, id);
                    std::fill_n(signal.begin(), 2000, bad);
                    std::fill_n(signal.begin() + 6000, 1000, bad);
                    scene.player.feed(id, signal);
                }
                scene.run(12000);
                BOOST_TEST(scene.run(9600) > 1e-4);
                BOOST_TEST(scene.isFinite);
            }
        }
    }
}
