#include <boost/test/unit_test.hpp>

#include "net.hpp"

using namespace wellenwerk;
using networks::Vector;
using Lines = std::vector<std::string>;

namespace {

void addMass(test::Net& net, const char* name, const Vector& place, float weight = 1) {
    net.model.addMass({net.model.names.intern(name), 1, weight, place});
}

/// One mass at `place` gets `force` from the message.
void expect(int dimensions, const Vector& place, const std::string& message, const Vector& force) {
    test::Net net(dimensions);
    net.arrays = {{"x", {0, 1, 2, 10, 11, 14}}, {"y", {5, 5, 5, 7, 7, 7}}};
    addMass(net, "a", place);
    net.tell(message);
    BOOST_TEST_CONTEXT(message) {
        BOOST_TEST(net.faults.empty());
        for (int axis = 0; axis < dimensions; ++axis) {
            BOOST_TEST(std::abs(net.model.mass.force[axis][0] - force[axis]) < 1e-3f);
        }
    }
}

/// A triangle with sides 3, 4 and 5, each 1 too long, and a loose mass, after one step.
void makeTriangle(test::Net& net) {
    addMass(net, "a", {0, 0}, 1);
    addMass(net, "a", {3, 0}, 2);
    addMass(net, "b", {3, 4}, 3);
    addMass(net, "c", {-1, -1}, 4);
    const auto join = [&](const char* name, int a, int b, float stiffness, float rest) {
        net.model.addLink(
            {networks::LinkKind::Spring, net.model.names.intern(name), {a, b}, stiffness, 0, rest});
    };
    join("l", 0, 1, 0.1f, 2);
    join("l", 1, 2, 0.2f, 3);
    join("m", 2, 0, 0.5f, 4);
    net.tell("bang");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(network_interactors)

BOOST_AUTO_TEST_CASE(each_pushes_by_its_law) {
    expect(2, {4, 5}, "iCircle a 1 1 2 1", {-0.6f, -0.8f});
    expect(2, {4, 5}, "iCircle a 1 1 2 1 1", {-1.8f, -2.4f});
    expect(2, {4, 5}, "iCircle a 1 1 7 1", {});
    expect(2, {4, 5}, "iCircle a 1 1 7 1 2 10 1 -3 0", {2.4f - 32, 3.2f + 24});
    expect(2, {1, 1}, "iCircle a 1 1 7 1 -1 1 1 -9 9", {});
    expect(2, {5, -2}, "iLine 0 0 0 3 0 2 2", {0, 8});
    expect(2, {5, 2}, "iLine -1 0 0 3 0 2 1 0", {});
    expect(2, {1.5f, 1}, "iMatrix a 2 0 2 0 2 3 2 x y", {13.986f, 11.998f});  // at 1.49925, 0.4995
    expect(2, {1.5f, 1}, "iMatrix a 2 0 2 0 2 3 2 x", {-2, -20});
    expect(2, {2, 1}, "iMatrix a 2 0 2 0 2 3 2 x y", {});
    expect(3, {2, 3, 3}, "iSphere a 1 1 1 6 2 2", {12, 24, 24});
    expect(3, {2, 3, 3}, "iSphere a 1 1 1 6 1 2 0 2.9", {});
    expect(3, {9, 9, -2}, "iPlane a 0 0 5 0 0 1 2 0 -4 0", {0, 0, 6});
    expect(3, {3, 0, 9}, "iCylinder a 0 0 5 0 0 1 1 2 1 3 2", {-4, -36, 0});
    expect(3, {2, 3, 3}, "iSphere other 1 1 1 6 1", {});
}

BOOST_AUTO_TEST_CASE(conditions_find_masses_and_links) {
    test::Net net(2);
    makeTriangle(net);
    const std::pair<std::string, std::string> cases[] = {
        {"testMassL t Id a", "1 1 0 0"},
        {"testMassL t massSup 2 massInf 4", "0 1 1 0"},
        {"testMassL t posXSup 0 posYInf 4", "1 1 0 0"},
        {"testMassL t distanceCircleInf 3 3 3.5", "0 1 1 0"},
        {"testMassL t forceSup 0.5", "1 0 1 0"},
        {"testMassL t nbLinkSup 0 nbLinkNameEqual l 1", "1 0 1 0"},
        {"testMassNumber t mobile 1 speedInf 0.1", "4"},
        {"testMassN t 2 Id b", "2 1"},
        {"testLinkL t lengthSup 4", "0 1 1"},
        {"testLinkL t lengthXSup 3", "1 0 1"},
        {"testLinkL t forceSup 0.15", "0 1 1"},
        {"testLinkL t forceYInf -0.1", "0 1 0"},
        {"testLinkL t connectedTo b active 1", "0 1 1"},
        {"testLink t Id l connectedTo 2", "1"},
    };
    for (const auto& [message, found] : cases) {
        net.answers.clear();
        net.tell(message);
        BOOST_TEST(net.answers == Lines{message.substr(0, message.find(" t ") + 3) + found}, message);
    }
    net.answers.clear();
    net.tell("testMass t Id a");
    BOOST_TEST(net.answers == (Lines{"testMass t 1", "testMass t 0"}));
    net.arrays["found"] = {7, 7};
    net.tell("testMassT found massSup 2");
    BOOST_TEST(net.arrays["found"] == (std::vector<float>{0, 1}));
    BOOST_TEST(net.faults.empty());
}

BOOST_AUTO_TEST_CASE(a_bad_message_is_named_and_changes_nothing) {
    test::Net net(2);
    makeTriangle(net);
    net.arrays["short"] = {1, 2, 3};
    settle(net.model);
    const std::vector<float> before = net.words;
    const std::pair<const char*, const char*> cases[] = {
        {"iCircle a 0 0 1", "a radius and a rigidity"},
        {"iLine 4 0 0 1 1 1", "no mass 4"},
        {"iSphere a 0 0 0 1 1", "3 dimensions"},
        {"iMatrix a 1 0 1 0 1 2 2 short", "too few for 2 by 2"},
        {"iMatrix a 1 0 1 0 1 1e9 1e9 short", "too few"},
        {"iMatrix a 1 0 1 0 1 2 2 absent", "no array 'absent'"},
        {"testMass t posZSup 1", "'posZSup' is no condition"},
        {"testLink t lengthSup", "lengthSup needs a number"},
        {"testLinkN t 3", "the number of a link"},
        {"testMassT absent", "no array 'absent'"},
    };
    for (const auto& [message, cause] : cases) {
        net.faults.clear();
        net.tell(message);
        BOOST_TEST_REQUIRE(net.faults.size() == 1u, message);
        BOOST_TEST(net.faults[0].find(cause) != std::string::npos, net.faults[0]);
    }
    BOOST_TEST(net.answers.empty());
    BOOST_TEST(std::memcmp(before.data(), net.words.data(), before.size() * sizeof(float)) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
