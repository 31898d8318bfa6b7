#include "wellenwerk/water/spring_mesh.hpp"

#include <boost/test/unit_test.hpp>

#include "shared_table.hpp"
#include "signals.hpp"

using namespace wellenwerk::test;
using namespace wellenwerk::water;

namespace {

constexpr float kPoint = 1;
// PMPD's constants for a mass of 2.
constexpr Springs kCaseA{1 / 8.0f, 1 / 64.0f, 0, 1 / 128.0f};
constexpr Springs kCaseB{1 / 8.0f, 1 / 64.0f, 1 / 128.0f, 3 / 256.0f};
const SharedTable kReference("water/pmpd_reference.csv");

struct OwnedMesh {
    OwnedMesh(int width, int height, const Springs& springs)
        : memory(SpringMesh::floatsFor(width, height)), mesh(memory.data(), width, height, springs) {}
    Samples memory;
    SpringMesh mesh;
};

/// The law as it is written, in double precision, with the rim in the array.
struct PlainMesh {
    using Grid = std::vector<std::vector<double>>;
    PlainMesh(int width, int height) : z(height + 2, std::vector<double>(width + 2)), v(z) {}

    void step(const Springs& s) {
        const auto pull = [](const Grid& g, std::size_t r, std::size_t c) {
            return g[r - 1][c] + g[r + 1][c] + g[r][c - 1] + g[r][c + 1] - 4 * g[r][c];
        };
        const Grid oldZ = z;
        const Grid oldV = v;
        for (std::size_t r = 1; r + 1 < z.size(); ++r) {
            for (std::size_t c = 1; c + 1 < z[r].size(); ++c) {
                v[r][c] += s.link * pull(oldZ, r, c) + s.linkDamping * pull(oldV, r, c) -
                           s.plane * oldZ[r][c] - s.damping * oldV[r][c];
                z[r][c] += v[r][c];
            }
        }
    }
    Grid z;
    Grid v;
};

Samples heightsOf(const SpringMesh& mesh) {
    return generate(mesh.width() * mesh.height(),
                    [&](int i) { return mesh.present(i % mesh.width(), i / mesh.width()); });
}

}  // namespace

BOOST_AUTO_TEST_CASE(it_equals_pmpd, *boost::unit_test::precondition(kReference)) {
    const auto rows = kReference.rows();
    BOOST_TEST_REQUIRE(rows.size() == 400U);
    forEachIsa([&] {
        for (const int firstColumn : {1, 6}) {
            OwnedMesh owned(7, 7, firstColumn == 1 ? kCaseA : kCaseB);
            SpringMesh& mesh = owned.mesh;
            mesh.disturb(1, 2, &kPoint, 0, 0.5f, 0.5f);
            double worst = 0;
            for (const auto& row : rows) {
                const Samples ours{mesh.present(1, 2), mesh.present(3, 3), mesh.present(0, 0),
                                   mesh.present(5, 1), mesh.present(6, 6)};
                worst = std::max(worst, largestDifference(ours, {&row[firstColumn], &row[firstColumn + 5]}));
                mesh.step();
            }
            BOOST_TEST(worst < 1e-6);
            BOOST_TEST_MESSAGE("from PMPD: " << worst);
        }
    });
}

BOOST_AUTO_TEST_CASE(any_rectangle_follows_the_law) {
    forEachIsa([] {
        for (const Springs& springs : {kCaseA, kCaseB}) {
            for (int width = 1; width <= 18; ++width) {
                const int height = 19 - width;
                OwnedMesh owned(width, height, springs);
                PlainMesh plain(width, height);
                owned.mesh.disturb(width - 1, 0, &kPoint, 0, 1, 0.25f);
                plain.z[1][width] = 1;
                plain.v[1][width] = 0.25;
                for (int n = 0; n < 100; ++n) {
                    owned.mesh.step();
                    plain.step(springs);
                }
                const Samples expected =
                    generate(width * height, [&](int i) { return plain.z[1 + i / width][1 + i % width]; });
                BOOST_TEST(largestDifference(heightsOf(owned.mesh), expected) < 1e-6);
                plain.step(springs);
                BOOST_TEST(std::abs(owned.mesh.upcoming(0, height - 1) - plain.z[height][1]) < 1e-6);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(working_ahead_changes_nothing_though_stones_fall_meanwhile) {
    forEachIsa([] {
        OwnedMesh atOnce(27, 13, kCaseB);
        OwnedMesh spread(27, 13, kCaseB);
        const Samples shape = noise(25, 1);
        const Samples dice = noise(600, 2, 0, 1);
        for (int i = 0; i < 600; i += 3) {
            spread.mesh.workAhead(dice[i]);
            for (SpringMesh* mesh : {&atOnce.mesh, &spread.mesh}) {
                mesh->disturb(static_cast<int>(dice[i + 1] * 27), static_cast<int>(dice[i + 2] * 13),
                              shape.data(), 2, 1, 0.5f);
                if (i % 30 == 0) mesh->scale(0.5f);
                mesh->step();
            }
        }
        BOOST_TEST(peak(heightsOf(atOnce.mesh)) > 0.1);
        BOOST_TEST(largestDifference(heightsOf(atOnce.mesh), heightsOf(spread.mesh)) == 0);
    });
}
