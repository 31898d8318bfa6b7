// Orders a web's masses as twins, which share a row. A link between twins needs no fetch, and twins that
// are neighbours in the order have about as many other links, so that a row is hardly wider than it must be.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <numeric>

#include "wellenwerk/networks/word.hpp"

namespace wellenwerk::networks {

class WebTwins {
public:
    static constexpr int kWordsPerMass = 4;

    /// `forEachLink` gives its argument the two masses and the number of each link.
    template <class ForEachLink>
    WebTwins(int masses, const std::int32_t* mobile, Word* scratch, const ForEachLink& forEachLink) noexcept
        : fetches(scratch), twin(fetches + masses), elders(twin + masses), spare(elders + masses) {
        const auto countFetches = [&] {
            std::fill_n(fetches, masses, 0);
            forEachLink([&](int a, int b, int) {
                if (twin[a] != b) fetches[a] += mobile[a] != 0, fetches[b] += mobile[b] != 0;
            });
        };
        std::fill_n(twin, masses, -1);
        countFetches();
        for (const int unlike : {0, 1, 3}) {
            forEachLink([&](int a, int b, int) {
                if (twin[a] < 0 && twin[b] < 0 && std::abs(fetches[a] - fetches[b]) <= unlike) join(a, b);
            });
        }
        joinTheRest(masses);
        countFetches();

        for (int i = 0; i < masses; ++i) {
            const int other = twin[i];
            if (fetches[i] > fetches[other] || (fetches[i] == fetches[other] && i <= other))
                elders[count++] = i;
        }
        sort(elders, count, spare, [&](int i) { return fetches[twin[i]]; });
        sort(spare, count, elders, [&](int i) { return fetches[i]; });
    }

    Word* const fetches;  ///< By mass: its links to others than its twin, or 0 if it is fixed.
    Word* const twin;     ///< By mass. The odd one out has itself.
    Word* const elders;   ///< Of each two, the one with more fetches; those with the most come first.
    Word* const spare;    ///< A word for each mass, free for any use.
    int count = 0;        ///< Of elders.

private:
    void join(int a, int b) const noexcept { twin[a] = b, twin[b] = a; }

    void joinTheRest(int masses) const noexcept {
        int left = 0;
        for (int i = 0; i < masses; ++i) {
            if (twin[i] < 0) spare[left++] = i;
        }
        sort(spare, left, elders, [&](int i) { return fetches[i]; });
        for (int i = 0; i < left; i += 2) join(elders[i], elders[std::min(i + 1, left - 1)]);
    }

    /// A stable counting sort, with the largest keys first. All keys from `kMany` on count as equal.
    template <class Key>
    static void sort(const Word* from, int size, Word* to, Key key) noexcept {
        constexpr int kMany = 64;
        std::array<int, kMany + 2> next{};
        const auto rank = [&](int i) { return kMany - std::min<int>(key(from[i]), kMany); };
        for (int i = 0; i < size; ++i) ++next[rank(i) + 1];
        std::partial_sum(next.begin(), next.end(), next.begin());
        for (int i = 0; i < size; ++i) to[next[rank(i)]++] = from[i];
    }
};

}  // namespace wellenwerk::networks
