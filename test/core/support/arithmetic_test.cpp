#include <atomic>
#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/support/simd/vector.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// `x` after a detour through numbers that are 2^130 times smaller. On 32-bit ARM, vectors have a unit of
/// their own.
template <class Number>
Number afterDetour(Number x) {
    const volatile Number small = x * 0x1p-100f;
    const volatile Number denormal = small * 0x1p-30f;
    const volatile Number back = denormal * 0x1p30f;
    return back * 0x1p100f;
}

struct Detour {
    static constexpr const char* name = "Detour";
    static constexpr const char* summary = "";
    static constexpr std::array params{param::audio("in", "")};
    static constexpr std::array outputs{output::sound("scalar", ""), output::sound("vector", "")};

    Detour(const Setup&, Arena&) noexcept {}
    static Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            block.out(0)[i] = afterDetour(block.audio(0)[i]);
            block.out(1)[i] = afterDetour(base::splat(block.audio(0)[i]))[3];
        }
        return {};
    }
};

}  // namespace

BOOST_AUTO_TEST_CASE(denormals_are_flushed_in_a_processor_and_not_in_its_host) {
    const auto out = Player(blueprintOf<Detour>).feed(0, Samples{0.5f, 64}).render(2);
    BOOST_TEST(out[0] == (Samples{0, 64}));
    BOOST_TEST(out[1] == (Samples{0, 64}));
    BOOST_TEST(afterDetour(0.5f) == 0.5f);
}

BOOST_AUTO_TEST_CASE(the_audio_thread_shares_64_bits_without_a_lock) {
    BOOST_TEST(std::atomic<std::int64_t>::is_always_lock_free);
    BOOST_TEST(std::atomic<double>::is_always_lock_free);
}
