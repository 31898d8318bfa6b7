#include <boost/test/unit_test.hpp>

#include "net.hpp"
#include "wellenwerk/networks/tables.hpp"
#include "wellenwerk/support/numbers.hpp"

using namespace wellenwerk;
using namespace wellenwerk::networks;
using wellenwerk::test::Net;

namespace {

/// The force on the first of some fixed masses, one step after the last of them has moved to `moved`.
Vector pullOf(Net& net, const std::vector<Vector>& places, Link link, const Vector& moved) {
    for (const Vector& place : places) net.model.addMass({0, 0, 1, place});
    link.ends = {0, 1, static_cast<int>(places.size()) - 1};
    net.model.addLink(link);
    net.model.set(net.model.mass.position, link.ends[2], moved);
    net.tell("bang");
    for (int axis = 0; axis < net.model.dimensions(); ++axis) {
        const float* force = net.model.mass.force[axis];
        BOOST_TEST(std::abs(force[0] + force[1] + force[2]) < 1e-5f);
    }
    return net.model.at(net.model.mass.force, 0);
}

Vector pullOf(int dimensions, const Vector& made, const Link& link, const Vector& moved) {
    Net net(dimensions);
    return pullOf(net, {{}, made}, link, moved);
}

bool isNear(const Vector& a, const Vector& b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < 1e-4f;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(network_laws)

BOOST_AUTO_TEST_CASE(a_mass_on_a_spring_follows_the_closed_form) {
    const double k = 0.05, d = 0.002;
    const double radius = std::sqrt(1 - d), angle = std::acos((2 - k - d) / (2 * radius));
    for (const LinkKind kind : {LinkKind::Spring, LinkKind::Linear, LinkKind::Nonlinear}) {
        for (int dimensions = 1; dimensions <= 3; ++dimensions) {
            Net net(dimensions, Dialect::Signal);
            Vector place{};
            place[dimensions - 1] = kind == LinkKind::Linear ? 0 : 1;
            net.model.addMass({0, 1, 2, place});
            net.model.addMass({0, 0});
            net.model.addLink({kind, 0, {0, 1}, static_cast<float>(2 * k), static_cast<float>(2 * d)});
            net.model.outputs.add({Route::Position, 0, 0, dimensions - 1, 1});
            net.model.mass.force[dimensions - 1][0] = 0.2f;
            const std::vector<float> out = net.play(1000);
            double worst = 0;
            for (int n = 0; n < 1000; ++n) {
                const double swing = 0.1 * std::pow(radius, n) * std::sin((n + 1) * angle) / std::sin(angle);
                worst = std::max(worst, std::abs(out[n] - place[dimensions - 1] - swing));
            }
            BOOST_TEST(worst < 1e-4);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_link_has_a_power_and_a_reach) {
    const Link link{LinkKind::Spring, 0, {}, 2, 0.5f, 4, 2, 1, 12};
    BOOST_TEST(isNear(pullOf(3, {0, 3, 4}, link, {0, 6, 8}), {0, 0.6f * 74.5f, 0.8f * 74.5f}));
    BOOST_TEST(isNear(pullOf(2, {3, 4}, link, {1, 0}), {-20, 0}));
    BOOST_TEST(isNear(pullOf(2, {3, 4}, link, {0.5f, 0}), {}));
    BOOST_TEST(isNear(pullOf(2, {3, 4}, link, {12, 0}), {}));
}

BOOST_AUTO_TEST_CASE(on_a_line_a_length_has_a_sign) {
    BOOST_TEST(isNear(pullOf(1, {1}, {LinkKind::Spring, 0, {}, 1}, {-1}), {-2}));
}

BOOST_AUTO_TEST_CASE(a_negative_power_gives_no_force_at_its_pole) {
    BOOST_TEST(isNear(pullOf(2, {1, 0}, {LinkKind::Spring, 0, {}, 1, 0, 1, -2}, {1, 0}), {}));
    BOOST_TEST(isNear(pullOf(2, {1, 0}, {LinkKind::Spring, 0, {}, 1, 0, 1, -2}, {3, 0}), {0.25f}));
}

BOOST_AUTO_TEST_CASE(a_tangent_link_weighs_each_axis) {
    Link link{LinkKind::Tangent, 0, {}, 1};
    link.direction = {0.6f, 0.8f};
    BOOST_TEST(isNear(pullOf(2, {3, 4}, link, {-8, 6}), {-2.4f, 2.4f}));
}

BOOST_AUTO_TEST_CASE(a_table_link_reads_its_curves) {
    for (const auto& [x, force] : {std::pair{1.5f, 8.f + 0.5f}, {-1.5f, -8.f - 2}, {9.f, 16.f + 2}}) {
        Net net(1);
        net.arrays = {{"k", {0, 4, 12, 16}}, {"d", {0, 1, 2}}};
        Link link{LinkKind::Table, 0, {}, 1, 1};
        link.table = {tableNamed(net.model, "k"), tableNamed(net.model, "d")};
        link.span = {4, 3};
        BOOST_TEST(isNear(pullOf(net, {{}, {1}}, link, {x}), {force}));
    }
}

BOOST_AUTO_TEST_CASE(a_hinge_turns_the_short_way_round) {
    const auto quarter = static_cast<float>(kTwoPi / 4);
    for (const auto& [rest, torque] : {std::pair{0.f, quarter}, {-3.f, 3 - 3 * quarter}}) {
        Net net(2);
        const Link hinge{LinkKind::Hinge, 0, {}, 1, 0, rest};
        BOOST_TEST(isNear(pullOf(net, {{0, 2}, {}, {4, 0}}, hinge, {4, 0}), {torque / 2, 0}));
        BOOST_TEST(isNear(net.model.at(net.model.mass.force, 2), {0, torque / 4}));
    }
}

BOOST_AUTO_TEST_CASE(a_wall_leaves_the_speed_that_was_travelled) {
    Net net(2);
    net.model.addMass({});
    net.model.header().highest[0] = 1.5f;
    net.model.set(net.model.mass.speed, 0, {1, 1});
    net.tell("bang, bang");
    BOOST_TEST(isNear(net.model.at(net.model.mass.position, 0), {1.5f, 2}));
    BOOST_TEST(isNear(net.model.at(net.model.mass.speed, 0), {0.5f, 1}));
}

BOOST_AUTO_TEST_CASE(drag_with_an_offset_settles_at_a_speed) {
    for (const auto& [dialect, settled] : {std::pair{Dialect::Control, 5.f}, {Dialect::Signal, 0.5f}}) {
        Net net(2, dialect);
        net.model.addMass({0, 1, 1, {}, 0.1f});
        net.model.mass.dragOffset[0] = 0.5f;
        net.model.set(net.model.mass.speed, 0, {3e-3f, 4e-3f});
        for (int i = 0; i < 200; ++i) dialect == Dialect::Signal ? void(net.play(1)) : net.tell("bang");
        BOOST_TEST(isNear(net.model.at(net.model.mass.speed, 0), {0.6f * settled, 0.8f * settled}));
    }
}

BOOST_AUTO_TEST_CASE(overdamp_strengthens_only_a_force_that_brakes) {
    for (const auto& [force, speed] : {std::pair{-2.f, -1.f}, {2.f, 4.f}}) {
        Net net(1);
        net.model.addMass({0, 1, 2});
        net.model.mass.overdamp[0] = 0.5f;
        net.model.mass.speed[0][0] = 3;
        net.model.mass.force[0][0] = force;
        net.tell("bang");
        BOOST_TEST(net.model.mass.speed[0][0] == speed);
    }
}

BOOST_AUTO_TEST_CASE(equal_masses_that_meet_swap_their_speeds) {
    Net net(3);
    for (const float z : {0.f, 1.f}) net.model.addMass({0, 1, 1, {0, 0, z}});
    net.model.contacts.add({{0, 0}, 0.5f, 0.001f, 0});
    net.model.mass.speed[2][0] = 0.01f;
    for (int i = 0; i < 300; ++i) net.tell("bang");
    BOOST_TEST(isNear(net.model.at(net.model.mass.speed, 0), {}));
    BOOST_TEST(isNear(net.model.at(net.model.mass.speed, 1), {0, 0, 0.01f}));
}

BOOST_AUTO_TEST_CASE(an_input_pushes_in_every_step_of_its_frame) {
    Net net(1, Dialect::Signal);
    net.model.addMass({0, 1, 2});
    net.model.inputs.add({Route::Force, 0, 0, 0, 0.5f});
    net.model.outputs.add({Route::Position, 0, 0, 0, 4});
    BOOST_TEST(net.play(3, 1, 2) == (std::vector<float>{3, 10, 21}));
}

BOOST_AUTO_TEST_SUITE_END()
