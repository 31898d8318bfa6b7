#include "wellenwerk/directivity/layout_file.hpp"

#include <boost/test/unit_test.hpp>

#include "signals.hpp"

using namespace wellenwerk;
using namespace wellenwerk::directivity;
using namespace wellenwerk::test;

namespace {

Samples valuesOf(const std::string& bytes) { return LayoutFile(TableText(bytes, "a.csv")).interleaved(); }

std::string refusalOf(const std::string& bytes) {
    try {
        valuesOf(bytes);
    } catch (const TableError& error) {
        return error.what();
    }
    return "accepted";
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_layout_reads_the_same_however_it_was_saved) {
    const std::string plain = "mic,azimuth,elevation,radius\n1,0,26.565,1.5\n2,-90,0,2\n";
    std::string little = "\xFF\xFE", big;
    for (const char c : plain) {
        little += {c, '\0'};
        big += {'\0', c};
    }
    for (const std::string& bytes : std::vector<std::string>{
             plain, little, big,
             "\xEF\xBB\xBFMIC;Azimuth;Elevation;Radius\r\n1;0;26,565;1,5\r\n;;;\r\n2;-90;0;2",
             "Azimuth, as measured\r\rRadius (cm)\tEl\tAz [\xB0]\r150\t26,565\t0\r200\t0\t-90\xB0\r",
             "# two\n\"mic\",\"note\",az,el,r\n1,\"b, \"\"c\"\"\nd\",-90,0,2 m\n0,a,0,\"26,565\",\"1,5\"\n",
             "sep=;\n1;0;26.565;1.5\n2;\342\210\22290;0;2e0\n",
             "My rig, 2024\n  0  26,565  1,5\n-90  0       2\n", "x,y,z\n1.341641,0,0.670819\n0,-2,0\n"}) {
        BOOST_TEST(largestDifference(valuesOf(bytes), {0, 26.565f, 1.5f, 1, -90, 0, 2, 1}) < 1e-4, bytes);
    }
    BOOST_TEST(largestDifference(valuesOf("azimuth,Gain (dB)\n10,-20\n20,\n"),
                                 {10, 0, 1.4f, 0.1f, 20, 0, 1.4f, 1}) < 1e-6);
}

BOOST_AUTO_TEST_CASE(a_broken_layout_is_refused_with_its_line_and_cause) {
    const std::string head = "mic,azimuth,elevation,radius\n\n1,0,0,1.5\n";
    BOOST_TEST(refusalOf(head + "2,left,0,1") == "'a.csv', line 4: the azimuth 'left' is not a number");
    BOOST_TEST(refusalOf(head + "2,0,nan,1") == "'a.csv', line 4: the elevation 'nan' is not a number");
    BOOST_TEST(refusalOf(head + "2,90,0") == "'a.csv', line 4: the radius is missing");
    BOOST_TEST(refusalOf(head + "2,90,0,1,5") == "'a.csv', line 4: it has 5 cells, but there are 4 columns");
    BOOST_TEST(refusalOf(head + "1,90,0,1") == "'a.csv', line 4: microphone '1' is already on line 3");
    BOOST_TEST(refusalOf(head + "2,0,120,1") ==
               "'a.csv', line 4: the elevation must be from -90 to 90 degrees");
    BOOST_TEST(refusalOf(head + "2,0,0,\"1,400\"").find("line 4: the radius '1,400' is unclear") == 9U);
    BOOST_TEST(refusalOf(head) == "'a.csv': a layout has 2 to 64 microphones, but this has 1");
    BOOST_TEST(refusalOf({"PK\3\4\0\0", 6}) == "'a.csv': it is not text; from a spreadsheet, save it as CSV");
}
