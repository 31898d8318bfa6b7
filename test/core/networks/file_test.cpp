#include <boost/test/unit_test.hpp>

#include "net.hpp"
#include "networks_file.hpp"
#include "wellenwerk/networks/copy.hpp"

using namespace wellenwerk;
using namespace wellenwerk::networks;
using test::Net;

namespace {

void checkAlike(const Model& a, const Model& b) {
    BOOST_TEST_REQUIRE(a.masses() == b.masses());
    for (int i = 0; i < a.masses(); ++i) {
        BOOST_TEST(a.at(a.mass.position, i) == b.at(b.mass.position, i));
        BOOST_TEST(a.names.text(a.mass.name[i]) == b.names.text(b.mass.name[i]));
    }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(network_file)

BOOST_AUTO_TEST_CASE(a_saved_or_copied_network_moves_on_exactly_as_the_original) {
    Net net(2), read(2), copied(2);
    net.arrays["curve"] = {0, 0.01f, 0.05f};
    net.tell(
        "rate 60, cloth flag 1 5 0.1 3 3, cloud g 3 9 0.5 9 0.3, contact g flag 0.2 3, gravity 0 -1, minY "
        "-0.6,"
        "mass \"5%41\xFF 1 2 0.1 0.7, mass Fl\xC3\xB6te 1 3 0.4 0.9, link l 18 0 0.1 0.05 1.5 0.1 4,"
        "tLink t 19 1 0.1 0.1 1 2, tabLink u 18 19 curve 2 curve 1, hinge h 0 18 19 0.01 0.01,"
        "setDEnv 18 0.01, setDEnvOffset 18 0.001, setOverdamp 19 0.1, setInactive 2, rattle flag 0.5 0.01,"
        "touch 18 0 19 0 0.01, forceX 18 0.05");
    for (int i = 0; i < 20; ++i) net.tell("bang");
    BOOST_TEST(net.faults == std::vector<std::string>{}, boost::test_tools::per_element());
    const std::string text = textOf(net.model);
    BOOST_TEST(readText(read.model, text, "saved").empty());
    BOOST_TEST(textOf(read.model) == text);
    copyModel(net.model, copied.model);
    for (Net* each : {&net, &read, &copied}) {
        each->tell("tune flag 2");
        for (int i = 0; i < 50; ++i) each->tell("bang");
        BOOST_TEST(each->faults.empty());
    }
    checkAlike(net.model, read.model);
    checkAlike(net.model, copied.model);
}

BOOST_AUTO_TEST_CASE(a_typed_file_is_read_however_it_was_saved) {
    const std::string clean = "wellenwerk-network 1\nstring s 2.5 3 0.1 5\nplace s -1.5\n";
    std::string wide = "\xFF\xFE";
    for (const char c : clean) wide += std::string{c, 0};
    Net expected(1);
    readText(expected.model, clean, "clean");
    for (const std::string& text :
         {wide,
          std::string("\xEF\xBB\xBF# mine\r\nwellenwerk-network 1;\r\n\r\nstring\t\"s\"  2,5 3 0,1 5 # low\r"
                      "place s\xC2\xA0\xE2\x88\x92"
                      "1.5;")}) {
        Net net(1);
        readText(net.model, text, "typed");
        BOOST_TEST(textOf(net.model) == textOf(expected.model));
    }
}

BOOST_AUTO_TEST_CASE(a_bad_file_names_its_line_and_cause) {
    const std::string start = "wellenwerk-network 1\n";
    for (const auto& [text, cause] : std::initializer_list<std::pair<std::string, const char*>>{
             {"", "'f': it is empty"},
             {"mass a 1 1 0", "line 1: it is no network"},
             {"wellenwerk-network 2", "from a newer version"},
             {start + "network 3 control 1 0", "line 2: it is 3-D, and this network is 1-D"},
             {start + "network 1 control 101 0", "101 masses and 0 links, but this network has room for 100"},
             {start + "network 1 control 1 0\nrestore mass a 1", "cut short"},
             {start + "\nrestore link a 1 0 1", "line 3: restore: there is no mass 0"},
             {start + "restore mass a 1 x", "word 5 must be a number"},
             {start + "restore mass \"a 1", "not closed"},
             {start + "string s 1,500 1", "may set off thousands"},
             {start + "string s 1e50 1", "too large"},
             {start + "strong s 1 1", "strong: no such message"}}) {
        try {
            readText(Net(1).model, text, "f");
            BOOST_ERROR("it took " << text);
        } catch (const std::runtime_error& error) {
            BOOST_TEST(std::string(error.what()).find(cause) != std::string::npos, error.what());
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
