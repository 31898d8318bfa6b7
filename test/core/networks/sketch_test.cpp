#include "wellenwerk/networks/sketch.hpp"

#include <boost/test/unit_test.hpp>

#include "net.hpp"

using namespace wellenwerk::networks;
using wellenwerk::test::Net;

BOOST_AUTO_TEST_SUITE(sketch)

BOOST_AUTO_TEST_CASE(a_place_leads_back_to_its_position) {
    for (int dimensions = 1; dimensions <= 3; ++dimensions) {
        Net net(dimensions);
        for (const Vector& at : {Vector{3, -2, 7}, Vector{5, 9, 8}, Vector{-4, 1, 6}})
            net.model.addMass({0, 1, 1, at});
        Sketch sketch(net.model, {});
        sketch.follow();
        for (int i = 0; i < 3; ++i) {
            for (int axis = 0; axis < dimensions; ++axis) {
                BOOST_TEST(std::abs(sketch.place(i)[axis]) <= 1.0001f);
                BOOST_TEST(std::abs(sketch.position(sketch.place(i))[axis] -
                                    net.model.mass.position[axis][i]) < 1e-5f);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_framing_holds_the_walls_and_past_motion_but_no_nan) {
    Net net(2);
    net.tell("mass a 1 1 0 0, mass a 1 1 1 1, mass a 1 1 1 0, minY -3");
    net.model.mass.position[0][1] = 4;
    net.model.mass.position[0][2] = std::nanf("");
    Sketch sketch(net.model, {});
    sketch.follow();
    net.model.mass.position[0][1] = 1;
    sketch.follow();
    BOOST_TEST((sketch.framing().lowest == Vector{0, -3, 0}));
    BOOST_TEST((sketch.framing().highest == Vector{4, 1, 0}));
    BOOST_TEST(sketch.place(2)[0] == 0);
}

BOOST_AUTO_TEST_CASE(a_large_network_is_thinned_and_a_grid_keeps_its_corners) {
    Net net(3, Dialect::Control, 5000, 30000);
    net.tell("cloth c 0.05 60 0 70 50");
    for (const char* rows : {"columns 70", "columns 0"}) {
        net.tell(rows);
        const Sketch sketch(net.model, {});
        std::vector<int> masses;
        int lines = 0;
        sketch.forEachMass([&](int i) { masses.push_back(i); });
        sketch.forEachLine([&](int, int) { ++lines; });
        BOOST_TEST((masses.size() > 300 && masses.size() <= 600 && lines > 300 && lines <= 1200));
        if (net.model.header().columns == 0) continue;
        for (const int corner : {0, 69, 49 * 70, 50 * 70 - 1})
            BOOST_TEST(std::count(masses.begin(), masses.end(), corner) == 1);
    }
    BOOST_TEST(net.faults.empty());
}

BOOST_AUTO_TEST_CASE(a_held_mass_goes_to_the_hand_until_it_is_let_go) {
    Net net(1, Dialect::Signal);
    net.tell("rate 48000, string s 110 5 0.2 20, hold 7 0.25");
    net.play(9600);
    BOOST_TEST(std::abs(net.model.mass.position[0][7] - 0.25f) < 1e-3f);
    net.tell("letgo");
    net.play(218);  // half a period
    BOOST_TEST(net.model.mass.position[0][7] < 0);
    net.tell("hold 99 0, hold 1, columns -1");
    BOOST_TEST(net.faults.size() == 3);
}

BOOST_AUTO_TEST_SUITE_END()
