#include <boost/test/unit_test.hpp>

#include "signals.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// Shows on its outputs what the Runner hands a processor.
struct Mirror {
    static constexpr const char* name = "Mirror";
    static constexpr const char* summary = "";
    enum Id { In, Level, Gain, Turn, Trig, Note, Table };
    enum Out { OutIn, OutLevel, OutGain, OutTurn, OutNote };
    static constexpr std::array params{
        param::audio("in", ""),
        param::signal("level", 3, 0, 10, "", ""),
        param::smoothed("gain", 1, 0, 10, "", ""),
        param::angle("turn", 0, ""),
        param::trigger("trig", ""),
        param::latched("note", 60, 0, 127, "", ""),
        param::storage("table", Holds::Table, "").optional(),
    };
    static constexpr std::array outputs{output::sound("in", ""), output::value("level", -1, ""),
                                        output::value("gain", 0, ""), output::value("turn", 0, ""),
                                        output::value("note", 0, "")};

    Mirror(const Setup&, Arena&) noexcept {}
    Fault process(const Block& block) const noexcept {
        for (int i = 0; i < block.frames; ++i) {
            block.out(OutIn)[i] = block.audio(In)[i];
            block.out(OutLevel)[i] = block[Level][i];
            block.out(OutGain)[i] = block[Gain][i];
            block.out(OutTurn)[i] = block[Turn][i];
            block.out(OutNote)[i] = 0;
        }
        for (const Trigger& trigger : block.triggers) block.out(OutNote)[trigger.frame] += trigger[Note];
        return {};
    }
};

const Blueprint& mirror = blueprintOf<Mirror>;

}  // namespace

BOOST_AUTO_TEST_CASE(bad_audio_becomes_silence_and_bad_controls_hold) {
    forEachIsa([] {
        const Samples bad{kNaN, 5, kInfinity, 1e30f, -kInfinity, -4, kNaN, 2, 1, kNaN, 0.5f};
        const auto out = Player(mirror).feed(Mirror::In, bad).feed(Mirror::Level, bad).render(11);
        BOOST_TEST(out[Mirror::OutIn] == (Samples{0, 5, 0, kLoudest, 0, -4, 0, 2, 1, 0, 0.5f}));
        BOOST_TEST(out[Mirror::OutLevel] == (Samples{3, 5, 5, 10, 10, 0, 0, 2, 1, 1, 0.5f}));
    });
}

BOOST_AUTO_TEST_CASE(a_control_that_is_set_for_each_block_is_clamped_wrapped_and_held) {
    Player player(mirror);
    const Samples given{kNaN, 5, 6, kNaN, 6, 190, 7, kInfinity, -190, 2, 2};
    Samples levels, turns;
    for (const float value : given) {
        const auto out = player.set(Mirror::Level, value).set(Mirror::Turn, value).render(1);
        levels.push_back(out[Mirror::OutLevel][0]);
        turns.push_back(out[Mirror::OutTurn][0]);
    }
    BOOST_TEST(levels == (Samples{3, 5, 6, 6, 6, 10, 7, 7, 0, 2, 2}));
    BOOST_TEST(turns == (Samples{0, 5, 6, 6, 6, -170, 7, 7, 170, 2, 2}));
    BOOST_TEST(player.feed(Mirror::Level, {kNaN, 4}).render(2)[Mirror::OutLevel] == (Samples{2, 4}));
    BOOST_TEST(player.set(Mirror::Level, 2).render(2)[Mirror::OutLevel] == (Samples{2, 2}));
}

BOOST_AUTO_TEST_CASE(angles_wrap) {
    const auto out = Player(mirror).feed(Mirror::Turn, {170, 190, -190, 725}).render(4);
    BOOST_TEST(out[Mirror::OutTurn] == (Samples{170, -170, 170, 5}));
}

BOOST_AUTO_TEST_CASE(a_smoothed_value_starts_at_its_first_value_and_glides_for_ten_milliseconds) {
    for (const int blockSize : {1, 7, 64, 1000}) {
        Player player(mirror);
        BOOST_TEST(player.set(Mirror::Gain, 2).render(100, blockSize)[Mirror::OutGain] == Samples(100, 2));
        const Samples line = generate(600, [](int i) { return 2 + 4 * std::min(1.0, (i + 1) / 480.0); });
        const Samples glide = player.set(Mirror::Gain, 6).render(600, blockSize)[Mirror::OutGain];
        BOOST_TEST(largestDifference(glide, line) < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(triggers_latch_on_their_own_sample_and_skip_bad_values) {
    for (const int blockSize : {1, 3, 64}) {
        Player player(mirror);
        player.feed(Mirror::Trig, {1, 1, 0, 0.1f, -1, 1, kNaN, 1, 0, kInfinity, 0});
        player.feed(Mirror::Note, {10, 11, 12, 500, 14, kNaN, 16, 17, 18, 19, 20});
        BOOST_TEST(player.render(11, blockSize)[Mirror::OutNote] ==
                   (Samples{10, 0, 0, 127, 0, 0, 0, 17, 0, 0, 0}));
    }
}

BOOST_AUTO_TEST_CASE(a_missing_storage_gives_one_message_and_silence_without_a_click) {
    Player player(mirror);
    player.set(Mirror::In, 1).render(64);
    Storage gone;
    gone.isNamed = true;
    const auto out = player.attach(Mirror::Table, gone).render(4800);
    BOOST_TEST(out[Mirror::OutIn][0] > 0.98f);
    BOOST_TEST(largestStep(out[Mirror::OutIn]) < 0.011);
    BOOST_TEST(peak(slice(out[Mirror::OutIn], 96, 4800)) == 0);
    BOOST_TEST(out[Mirror::OutLevel] == Samples(4800, -1));
    BOOST_TEST(player.messages == std::vector<std::string>{"is missing or empty"});

    Samples table(4);
    for (int i = 0; i < 20; ++i) {
        BOOST_TEST(player.attach(Mirror::Table, table).render(64)[Mirror::OutLevel][0] == 3);
        player.attach(Mirror::Table, gone).render(64);
    }
    BOOST_TEST(player.messages.size() == 1U);
    player.attach(Mirror::Table, table).render(50000);
    player.attach(Mirror::Table, gone).render(64);
    BOOST_TEST(player.messages.size() == 2U);
}

BOOST_AUTO_TEST_CASE(doubles_in_place_with_a_chord_of_messages) {
    const Setup setup = Setup::defaults(mirror.params, 48000);
    std::vector<unsigned char> memory(Runner::memoryFor(mirror, setup, 2));
    Runner* runner = Runner::create(memory.data(), mirror, setup, 2);

    // The first two outputs lie in each other's input, as Pd arranges it.
    std::vector<std::vector<double>> wires(5, std::vector<double>(200));
    for (int i = 0; i < 200; ++i) {
        wires[0][i] = i / 256.0;
        wires[1][i] = 1 + i / 64.0;
    }
    const auto before = wires;
    const double zero = 0;
    std::vector<Stream<double>> inputs(7, {&zero, 0});
    inputs[Mirror::In] = {wires[0].data(), 1};
    inputs[Mirror::Level] = {wires[1].data(), 1};
    double* outputs[] = {wires[1].data(), wires[0].data(), wires[2].data(), wires[3].data(), wires[4].data()};
    std::array<float, 7> low{0, 0, 0, 0, 0, 40, 0};
    std::array<float, 7> high{0, 0, 0, 0, 0, 47, 0};
    const std::array chord{Trigger{130, Mirror::Trig, low.data()}, Trigger{130, Mirror::Trig, high.data()}};
    const std::array<Storage, 7> storages{};

    runner->run(HostBlock<double>{200, 0, 200, inputs.data(), storages.data(), outputs, chord});
    BOOST_TEST(wires[1] == before[0]);
    BOOST_TEST(wires[0] == before[1]);
    std::vector<double> notes(200);
    notes[130] = 87;
    BOOST_TEST(wires[4] == notes);
}
