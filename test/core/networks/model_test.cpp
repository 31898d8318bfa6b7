#include <boost/test/unit_test.hpp>

#include "net.hpp"
#include "wellenwerk/networks/removal.hpp"
#include "wellenwerk/networks/tables.hpp"

using namespace wellenwerk;
using namespace wellenwerk::networks;
using wellenwerk::test::Net;

BOOST_AUTO_TEST_SUITE(network_model)

BOOST_AUTO_TEST_CASE(only_a_whole_formatted_block_is_a_model) {
    Net net(2);
    const auto size = static_cast<std::int64_t>(net.words.size());
    BOOST_TEST(static_cast<bool>(Model(net.words.data(), size)));
    BOOST_TEST(!Model(net.words.data(), size - 1));
    net.model.header().shape.dimensions = 4;
    BOOST_TEST(!Model(net.words.data(), size));
}

BOOST_AUTO_TEST_CASE(a_full_model_refuses_more_and_stays_as_it_is) {
    const Net net(1, Dialect::Control, 2, 1);
    BOOST_TEST(net.model.addMass({}) == 0);
    BOOST_TEST(net.model.addLink({LinkKind::Spring, 0, {0, 1}}) == -1);
    BOOST_TEST(net.model.addMass({}) == 1);
    BOOST_TEST(net.model.addLink({LinkKind::Spring, 0, {0, 1}}) == 0);
    const std::vector<float> before = net.words;
    BOOST_TEST(net.model.addMass({}) == -1);
    BOOST_TEST(net.model.addLink({LinkKind::Spring, 0, {0, 1}}) == -1);
    BOOST_TEST(std::memcmp(before.data(), net.words.data(), before.size() * sizeof(float)) == 0);
}

BOOST_AUTO_TEST_CASE(every_mass_and_link_can_have_its_own_name) {
    const Net net(1, Dialect::Control, 3000, 3000);
    const Names& names = net.model.names;
    std::map<std::string, int> ids;
    for (int i = 0; i < 6000; ++i)
        ids["elevens" + std::to_string(i)] = names.intern("elevens" + std::to_string(i));
    BOOST_TEST(std::all_of(ids.begin(), ids.end(), [&](const auto& entry) {
        return names.find(entry.first) == entry.second && names.text(entry.second) == entry.first;
    }));
    BOOST_TEST(names.find("other") == Names::kNone);
    BOOST_TEST(names.intern(std::string(100000, 'x')) == Names::kNone);
}

BOOST_AUTO_TEST_CASE(a_mass_takes_its_links_and_routes_with_it) {
    const Net net(2);
    const Model& model = net.model;
    for (const float x : {0.f, 1.f, 2.f, 3.f}) model.addMass({0, 1, 1, {x, 0}});
    for (int i = 0; i < 3; ++i) model.addLink({LinkKind::Spring, 0, {i, i + 1}, static_cast<float>(i)});
    model.addLink({LinkKind::Hinge, 0, {3, 2, 1}});
    for (const int mass : {1, 3}) model.outputs.add({Route::Position, 0, mass, 0, 1});
    removeMasses(model, [](int i) { return i == 1; });
    BOOST_TEST(model.masses() == 3);
    BOOST_TEST(model.mass.position[0][2] == 3);
    BOOST_TEST_REQUIRE(model.links() == 1);
    BOOST_TEST((model.end(0, 0) == 1 && model.end(0, 1) == 2 && model.link.stiffness[0] == 2));
    BOOST_TEST((model.outputs.size() == 1 && model.outputs[0].mass == 2));
}

BOOST_AUTO_TEST_CASE(tables_follow_their_arrays_and_outlast_them) {
    Net net(1);
    net.arrays = {{"a", {1, 2}}, {"b", {3, 4, 5}}};
    const int a = tableNamed(net.model, "a"), b = tableNamed(net.model, "b");
    const auto copy = [&](int table) {
        const Span<float> samples = samplesOf(net.model, table);
        return std::vector<float>(samples.begin(), samples.end());
    };
    net.tell("bang");
    net.arrays = {{"a", {6, 7, NAN, 9}}};
    net.tell("bang");
    BOOST_TEST(copy(a) == (std::vector<float>{6, 7, 0, 9}));
    net.arrays["a"].resize(Model::kMostSamples);
    net.tell("bang, bang");
    BOOST_TEST(net.faults.size() == 1u);
    BOOST_TEST(copy(a).size() == 4u);
    BOOST_TEST(copy(b) == (std::vector<float>{3, 4, 5}));
}

BOOST_AUTO_TEST_CASE(a_bad_message_gets_one_line) {
    Net net(1);
    net.tell("wobble 1, limit nan, limit 0");
    BOOST_TEST(net.faults == (std::vector<std::string>{"wobble: no such message",
                                                       "limit: argument 1 is not a finite number",
                                                       "limit: needs a speed above 0"}));
}

BOOST_AUTO_TEST_SUITE_END()
