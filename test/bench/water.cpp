// The spring mesh with PMPD's whole law, link damping included. An item is one moving mass in one step.
#include <benchmark/benchmark.h>

#include <vector>

#include "wellenwerk/support/arena.hpp"
#include "wellenwerk/support/denormals.hpp"
#include "wellenwerk/water/spring_mesh.hpp"

using namespace wellenwerk;

namespace {

void springMesh(benchmark::State& state) {
    const auto size = static_cast<int>(state.range(0));
    const std::size_t floats = water::SpringMesh::floatsFor(size, size);
    Arena counter;
    counter.take<float>(floats);
    std::vector<std::byte> memory(counter.size());
    water::SpringMesh mesh(Arena(memory.data()).take<float>(floats), size, size,
                           {1.0f / 8, 1.0f / 64, 1.0f / 1024, 1.0f / 1024});
    const FlushDenormals flush;
    const float point = 1;
    for (int step = 0; state.KeepRunning(); ++step) {
        if (step % 256 == 0) mesh.disturb(size / 3, size / 2, &point, 0, 1, 1);
        mesh.step();
        benchmark::DoNotOptimize(mesh.present(size / 2, size / 2));
    }
    state.SetItemsProcessed(state.iterations() * size * size);
}
BENCHMARK(springMesh)->Arg(32)->Arg(128)->Arg(512);

}  // namespace
