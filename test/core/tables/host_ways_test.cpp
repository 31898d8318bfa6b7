// Hosts differ in sample rate, block size, sample type, and in how they share memory.
#include <boost/test/unit_test.hpp>

#include "normal.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

using Take = std::vector<Samples>;

/// Such a voice reads its group's end from its first sample on. If the waveset has only just ended, the frame
/// after it has not come yet, and is a guess. So here the writer gets a head start.
bool isBandLimited(const Variant& variant) {
    return !variant.values.empty() &&
           variant.values[0].first == findParam(variant.blueprint->params, "bandLimited");
}

/// The basin's runner has been through the block by then, so such a stone lands in the next.
bool dropsIntoSharedBasin(const Variant& variant) {
    const Span<const Param> params = variant.blueprint->params;
    return variant.furniture >= 0 && std::any_of(params.begin(), params.end(), [](const Param& param) {
               return param.holds == Holds::Basin && param.isWritten && !param.isRequired;
           });
}

/// `render` gives one block of the scene's processor.
template <class Render>
Take record(const Variant& variant, double rate, int blockSize, Render render) {
    const auto scene = variant.stage(rate, 1 << 17);
    const auto frames = static_cast<int>(0.25 * rate);
    if (isBandLimited(variant)) {
        scene->write(512);
        scene->player.time += 512;
    }
    Take take;
    for (int done = 0; done < frames; done += blockSize) {
        const int count = std::min(blockSize, frames - done);
        scene->write(count);
        const Take block = render(scene->player, count);
        take.resize(block.size());
        for (std::size_t i = 0; i < block.size(); ++i)
            take[i].insert(take[i].end(), block[i].begin(), block[i].end());
    }
    BOOST_TEST(scene->levelOf(take) > Normal::kSilence);
    BOOST_TEST(scene->isFinite);
    BOOST_TEST(scene->player.messages.empty());
    return take;
}

Take record(const Variant& variant, double rate, int blockSize) {
    return record(variant, rate, blockSize,
                  [](Player& player, int frames) { return player.render(frames, frames); });
}

/// The largest in any output, as a share of that output's peak or of 1, whichever is more.
double difference(const Take& a, const Take& b) {
    double most = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        most = std::max(most, largestDifference(a[i], b[i]) / std::max(1.0, peak(a[i])));
    }
    return most;
}

/// Sums are rounded in another order when a block is cut elsewhere.
constexpr double kRounding = 1e-5;

}  // namespace

BOOST_AUTO_TEST_SUITE(host_ways)

BOOST_AUTO_TEST_CASE(every_rate_sounds_and_no_block_size_changes_the_samples) {
    constexpr std::array kRates{8000.0, 11025.0, 22050.0, 44100.0, 48000.0, 96000.0, 192000.0};
    constexpr std::array kSizes{1, 3, 37, 65, 1000, 4096};
    for (const Blueprint* blueprint : allProcessors()) {
        const std::vector<Variant> variants = variantsOf(*blueprint);
        for (std::size_t v = 0; v < variants.size(); ++v) {
            for (std::size_t r = 0; r < kRates.size(); ++r) {
                // The defaults get everything. The other variants get the extremes, and take turns at the
                // rest.
                const bool isExtreme = r == 0 || r + 1 == kRates.size();
                if (v > 0 && !isExtreme && r != 1 + v % (kRates.size() - 2)) continue;
                BOOST_TEST_INFO_SCOPE(variants[v].name() << " at " << kRates[r] << " Hz");
                const Take usual = record(variants[v], kRates[r], 64);
                for (std::size_t s = 0; s < kSizes.size(); ++s) {
                    if (r > 0 && s != (v + r) % kSizes.size() && (v > 0 || kSizes[s] < 64)) continue;
                    BOOST_TEST_INFO_SCOPE("in blocks of " << kSizes[s]);
                    const Take other = record(variants[v], kRates[r], kSizes[s]);
                    if (!dropsIntoSharedBasin(variants[v])) BOOST_TEST(difference(usual, other) <= kRounding);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(shared_memory_and_double_samples_change_nothing) {
    for (const Blueprint* blueprint : allProcessors()) {
        std::vector<Variant> variants{{blueprint}};
        for (int id = 0; id < blueprint->params.size(); ++id) {
            const Param& param = blueprint->params[id];
            if (param.isList || std::string_view(param.name) == "numChannels")
                variants.push_back({blueprint, {{id, 3.0f}}, furnitureCount(*blueprint) - 1});
        }
        for (const Variant& variant : variants) {
            for (const int size : {64, 200}) {
                const Take apart = record(variant, 16000, size);
                for (int shift = 0; shift < std::min(12, blueprint->params.size()); ++shift) {
                    BOOST_TEST_INFO_SCOPE(variant.name()
                                          << " in blocks of " << size << ", shifted by " << shift);
                    const auto floats = [&](Player& p, int frames) {
                        return p.renderInPlace<float>(frames, shift);
                    };
                    const auto doubles = [&](Player& p, int frames) {
                        return p.renderInPlace<double>(frames, shift);
                    };
                    BOOST_TEST(difference(apart, record(variant, 16000, size, floats)) == 0);
                    BOOST_TEST(difference(apart, record(variant, 16000, size, doubles)) == 0);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
