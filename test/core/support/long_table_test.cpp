// A table that is longer than `Setup::values` and than the Runner's masks, and the check of its enum.
#include <boost/test/unit_test.hpp>

#include "player.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

constexpr int kGains = 200;

constexpr auto longTable() {
    std::array<Param, kGains + 5> table{};
    for (int id = 0; id < kGains; ++id) table[id] = param::signal("gain", 1, 0, 2, "", "");
    table[kGains] = param::fixed("offset", 7, 0, 100, "", "");
    table[kGains + 1] = param::audioList("in", 2, 1, 4, "");
    table[kGains + 2] = param::trigger("trig", "");
    table[kGains + 3] = param::latched("size", 0, 0, 9, "", "");
    table[kGains + 4] = param::storage("table", Holds::Table, "");
    return table;
}

/// Gives the sum of its gains, its offset, its last channel, and the size of each trigger.
struct Long {
    static constexpr const char* name = "Long";
    static constexpr const char* summary = "";
    static constexpr auto params = longTable();
    static constexpr int kOffset = kGains, kIn = kGains + 1, kTrig = kGains + 2, kSize = kGains + 3,
                         kTable = kGains + 4;
    static constexpr std::array outputs{output::value("sum", -1, "")};

    Long(const Setup& setup, Arena&) noexcept : offset(setup[kOffset]), last(setup.count(kIn) - 1) {}

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            block.out()[i] = offset + block.audio(kIn, last)[i];
            for (int id = 0; id < kGains; ++id) block.out()[i] += block[id][i];
        }
        for (const Trigger& trigger : block.triggers) block.out()[trigger.frame] += trigger[kSize];
        return {};
    }

    float offset;
    int last;
};

}  // namespace

BOOST_AUTO_TEST_CASE(every_kind_of_parameter_works_late_in_a_long_table) {
    Samples table(1);
    BOOST_TEST(Player(blueprintOf<Long>).attach(Long::kTable, table).render(1)[0][0] == kGains + 7);

    Player player(blueprintOf<Long>, {{Long::kOffset, 50}, {Long::kIn, 3}});
    BOOST_TEST(player.render(64)[0].back() == -1);
    BOOST_TEST(player.messages == std::vector<std::string>{"is missing or empty"});

    player.attach(Long::kTable, table).set(63, 0).set(64, 0).set(kGains - 1, 5).set(Long::kSize, 20);
    player.feed(Long::kIn, {0.5f, NAN, 0}, 2).feed(Long::kTrig, {0, 0, 1});
    const float steady = kGains - 1 + 50;
    BOOST_TEST(player.render(4)[0] == (Samples{steady + 0.5f, steady, steady + 9, steady}),
               boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(an_enum_must_spell_its_table) {
    constexpr std::array table{param::audio("in", ""), param::trigger("toCue", ""), param::angle("x", 0, "")};
    BOOST_TEST(wellenwerk::detail::spells("In, ToCue, X", table));
    BOOST_TEST(wellenwerk::detail::spells(R"(In, Jump = findParam(params, "toCue"), X)", table));
    for (const char* wrong : {"In, X, ToCue", "In, ToCue", "In, ToCue, X, Y", "In, Tocue, X", "In, ToCues, X",
                              "", R"(In, ToCue = findParam(params, "x"), X)"}) {
        BOOST_TEST(!wellenwerk::detail::spells(wrong, table), wrong);
    }
}
