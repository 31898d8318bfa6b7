#include "wellenwerk/networks/neighbours.hpp"

#include <boost/test/unit_test.hpp>
#include <limits>
#include <random>
#include <vector>

#include "player.hpp"

using namespace wellenwerk::networks;
using namespace wellenwerk::test;

namespace {

using Points = std::array<std::vector<float>, 3>;

double distance(const Points& points, int dimensions, int a, int b) {
    double square = 0;
    for (int axis = 0; axis < dimensions; ++axis)
        square += std::pow(double{points[axis][a]} - points[axis][b], 2);
    return std::sqrt(square);
}

/// Beside a look at every pair. Gives the number of those that are near.
int checkPairs(const Points& points, int dimensions, float reach) {
    const int count = static_cast<int>(points[0].size());
    std::vector<float> scratch(Neighbours::words(count), std::numeric_limits<float>::quiet_NaN());
    std::vector<int> visits(static_cast<std::size_t>(count) * count);
    const float* axes[] = {points[0].data(), points[1].data(), points[2].data()};
    Neighbours(scratch.data(), dimensions, count).forEachPair(axes, reach, [&](int a, int b) {
        ++visits.at(a * count + b);
    });
    int near = 0, wrong = 0;
    for (int a = 0; a < count; ++a)
        for (int b = 0; b < count; ++b) {
            const double apart = a < b ? distance(points, dimensions, a, b) : 1e30;
            near += apart <= reach;
            wrong +=
                visits[a * count + b] < (apart <= reach) || visits[a * count + b] > (apart <= reach * 1.0001);
        }
    BOOST_TEST(wrong == 0, count << " points in " << dimensions << "-D, reach " << reach);
    return near;
}

Points scattered(int count, float centre, float size) {
    std::mt19937 random(count);
    std::uniform_real_distribution<float> place(centre - size, centre + size);
    Points points;
    for (auto& axis : points)
        for (int i = 0; i < count; ++i) axis.push_back(place(random));
    return points;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(neighbours)

BOOST_AUTO_TEST_CASE(each_near_pair_is_found_once) {
    forEachIsa([] {
        for (const int dimensions : {1, 2, 3}) {
            int near = 0;
            for (const int count : {0, 1, 2, 9, 64, 65, 200})
                for (const float reach : {0.2f, 1.0f, 3.0f, 100.0f})
                    for (const float centre : {0.0f, -3e5f})
                        near += checkPairs(scattered(count, centre, 8), dimensions, reach);
            BOOST_TEST(near > 40000);
        }
    });
}

BOOST_AUTO_TEST_CASE(wild_points_do_not_hide_the_others) {
    forEachIsa([] {
        Points points = scattered(100, 0, 3);
        points[0][5] = std::numeric_limits<float>::quiet_NaN();
        points[1][6] = std::numeric_limits<float>::infinity();
        points[0][7] = points[0][8] = -1e30f;
        for (const int dimensions : {1, 2, 3}) BOOST_TEST(checkPairs(points, dimensions, 2) > 100);
    });
}

BOOST_AUTO_TEST_SUITE_END()
