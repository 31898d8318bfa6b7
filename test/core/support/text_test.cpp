#include <boost/test/unit_test.hpp>
#include <random>

#include "wellenwerk/support/hash.hpp"
#include "wellenwerk/support/table_text.hpp"

using namespace wellenwerk;

namespace {

std::string bytesFrom(std::u16string_view units, bool isBigEndian) {
    std::string bytes;
    for (const char16_t unit : units) {
        bytes += static_cast<char>(isBigEndian ? unit >> 8 : unit);
        bytes += static_cast<char>(isBigEndian ? unit : unit >> 8);
    }
    return bytes;
}

std::string refusalOf(const std::string& bytes) {
    try {
        return "read as " + TableText(bytes, "a").rows().at(0).cells.back();
    } catch (const TableError& error) {
        return error.what();
    }
}

}  // namespace

BOOST_AUTO_TEST_CASE(each_encoding_gives_the_same_text) {
    const std::string text = "1\tBläser, Тема 𝄞\n";
    for (const std::string mark : {"", "\xEF\xBB\xBF"}) BOOST_TEST(text::decode(mark + text) == text);
    for (const bool isBigEndian : {false, true}) {
        BOOST_TEST(text::decode(bytesFrom(u"1\tBläser, Тема 𝄞\r\n", isBigEndian)) == text);
        BOOST_TEST(text::decode(bytesFrom(u"\uFEFF1\tBläser, Тема 𝄞\r", isBigEndian)) == text);
    }
    BOOST_TEST(text::decode("Bl\xE4ser, ch\x9Curs, \x80") == "Bläser, chœurs, €");
    // The last letter and what follows it would pass for UTF-8.
    BOOST_TEST(text::decode("\x84Schlu\xDF\x93") == "„Schluß“");
    BOOST_TEST(text::decode("\xAB\xA0\xE9t\xE9\xA0\xBB") == "«\u00A0été\u00A0»");
    BOOST_TEST(text::decode("").empty());
}

BOOST_AUTO_TEST_CASE(bytes_that_are_no_text_are_refused_with_their_line) {
    for (const std::string label : {"Bläser", "voilà", "Ölberg", "Тема", "主題", "a – b", "\xEF\xBB\xBF"})
        BOOST_TEST(refusalOf(label + "\r\n2\r3 \xE4\n").find("line 3: it has a byte that is not UTF-8;") ==
                   5U);
    BOOST_TEST(refusalOf("\xE4\n\x81").find("line 2: it has a byte that is not UTF-8 or Windows-1252") == 5U);
    BOOST_TEST(refusalOf(bytesFrom(u"1\n\xD834 2", false)).find("line 2: it has a byte that is not UTF-16") ==
               5U);
    BOOST_TEST(refusalOf({"PK\x81\0", 4}).find("it is not text") == 5U);
    BOOST_TEST(text::legible("ä\xFF") == "???");
}

BOOST_AUTO_TEST_CASE(a_number_is_the_nearest_double_however_it_is_typed) {
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    for (int i = 0; i < 1000; ++i) {
        const double value = std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), i - 500);
        std::array<char, 32> digits{};
        std::snprintf(digits.data(), digits.size(), "%.17g", value);
        BOOST_TEST(text::parseNumber(digits.data()).value_or(text::Number()).value == value);
    }
    for (const auto& [typed, value] :
         std::initializer_list<std::pair<const char*, double>>{{"1.234,5", 1234.5},
                                                               {"16 000", 16000},
                                                               {"−0,25°", -0.25},
                                                               {"+,5E+1", 5},
                                                               {"'3.", 3},
                                                               {"1e-400", 0}})
        BOOST_TEST(text::parseNumber(typed).value_or(text::Number{-1}).value == value);
    for (const char* typed :
         {"", "-", ".", "1e", "1e+", "1e5x", "e5", "1e400", "nan", "inf", "0x10", "1 2", "--1"})
        BOOST_TEST(!text::parseNumber(typed), typed);
}

BOOST_AUTO_TEST_CASE(the_digest_is_xxh128) {
    BOOST_TEST(Hash().digest() == "99aa06d3014798d86001c324468d497f");  // its published value for no bytes
}
