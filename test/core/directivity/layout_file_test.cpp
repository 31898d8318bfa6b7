#include "wellenwerk/directivity/layout_file.hpp"

#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"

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

BOOST_AUTO_TEST_CASE(colatitudes_and_units_are_read) {
    for (const char* bytes :
         {"azimuth,colatitude,distance_cm\n0,60,150\n-90,90,200",
          "Az [deg];Zenith angle;R (in mm)\n0;60;1500\n-90;90;2000",
          "azimuth_radians,inclination,radius\n0,1.0471976,1.5\n-1.5707963,1.5707963,2",
          "azimuth,elevation (rad),radius\n0,0.5235988,150 cm\n-90,0,2000mm",
          "az,el,r\nrad,deg,cm\n0,30,150\n-1.5707963,0,200",
          "# azimuth colatitude radius\n0 60 1.5\n-90 90 2", "#,azimuth,colat,r\n1,0,60,1.5\n2,-90,90,2",
          "x_cm,y_cm,z_mm\n129.9038,0,750\n0,-200,0"}) {
        const LayoutFile file{TableText(bytes, "a.csv")};
        BOOST_TEST(largestDifference(file.interleaved(), {0, 30, 1.5f, 1, -90, 0, 2, 1}) < 1e-4, bytes);
        BOOST_TEST(file.warnings.empty(), bytes);
    }
}

BOOST_AUTO_TEST_CASE(a_doubtful_layout_is_read_with_one_warning_that_names_the_column) {
    for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
             {"azimuth,theta,r\n0,60,1\n90,120,1", "'theta' are not used, and no column gives the elevation"},
             {"azimuth,el,Abstand\n0,0,2\n90,0,2", "'Abstand' are not used, and no column gives the radius"},
             {"x,y,height\n1,0,2\n0,1,2", "'height' are not used, and no column gives the z"},
             {"input,az,el,r\n2,0,0,1\n1,90,0,1", "'input' are not used, and no column gives the mic"},
             {"az,el,r,trim\n0,0,1,-3\n90,0,1,2", "'trim' are not used, and no column gives the gain"},
             {"phi,theta\n0,60\n90,80", "'phi', 'theta' are read as azimuth, elevation"},
             {"azimuth,el\n0,0.5\n3.14,0.5", "'azimuth' is read as degrees"},
             {"0.577,0.577,0.577\n-0.577,0.577,0.577", "column 1 is read as degrees"},
             {"0,0\n1,45\n2,90", "column 1 counts the rows"},
             {"azimuth,radius\n0,140\n90,140", "'radius' is read as metres"},
             {"azimuth,radius,unit\n0,4.2,cm\n90,4.2,cm",
              "line 2: it speaks of 'cm', but the column 'radius'"},
             {"# positions in mm\nx,y,z\n4,0,0\n0,4,0", "line 1: it speaks of 'mm', but the column 'x'"},
             {"Sphere (size in cm)\naz,r\n0,4.2\n90,4.2", "line 1: it speaks of 'cm'"},
             {"azimuth (clockwise)\n0\n90", "'(clockwise)', which is no known unit"},
             {"azimuth,colatitude\n0,-30\n90,30", "line 2: the colatitude must be from 0 to 180"},
             {"azimuth,distance_cm\n0,\n90,30", "line 2: the radius is missing"}}) {
        const LayoutFile file{TableText(bytes, "a.csv")};
        BOOST_TEST_REQUIRE(file.warnings.size() == 1U, bytes);
        BOOST_TEST(file.warnings[0].find(cause) != std::string::npos, file.warnings[0]);
    }
    BOOST_TEST(refusalOf("phi,theta\n0,60\n90,120").find("'phi', 'theta' cannot be read") !=
               std::string::npos);
    BOOST_TEST(LayoutFile(TableText("speaker,az,note\n1,0,left\n2,90,right", "a.csv")).warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_pattern_takes_colatitudes_and_names_its_doubtful_columns) {
    const std::string peaks = "mic,band,centre,width,gain,azimuth,";
    for (const std::string& bytes :
         std::vector<std::string>{"azimuth,colatitude,1k\n0,60,0", peaks + "zenith\n1,1,500,12,0,0,60"})
        BOOST_TEST(parsePattern(bytes, "a.csv").directions[0].elevation == 30);
    for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
             {peaks + "theta\n1,1,500,12,0,0,60", "'theta' are not used"},
             {peaks + "colatitude\n1,1,500,12,0,0,-60", "'colatitude' are not used"},
             {"mic,band,centre,width (octaves),gain,az\n1,1,500,2,0,0",
              "'width (octaves)' is read as plain semitones"},
             {"azimuth,500,1k\n0,0,0\n3.14,-3,-9", "'azimuth' is read as degrees"},
             {"azimuth,500,1k\n0,1,1\n180,0.5,0.1", "like factors"}}) {
        const TableText table(bytes, "a.csv");
        const std::vector<std::string> warnings = PatternReader(table).warnings();
        BOOST_TEST_REQUIRE(warnings.size() == 1U, bytes);
        BOOST_TEST(warnings[0].find(cause) != std::string::npos, warnings[0]);
    }
}
