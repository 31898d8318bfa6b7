// [water_mesh~] owns and steps a basin. [water_mesh] only owns one, for a [water_mesh_run~] elsewhere.
#include "adapter.hpp"
#include "catalogue.hpp"
#include "store_object.hpp"

namespace wellenwerk::pd {
namespace {

struct NoExtension : StoreExtension {
    bool receive(t_symbol*, Atoms) override { return false; }
    bool setSize(const t_symbol*, Atoms, Setup&) const override { return false; }
};

}  // namespace

void defineWaterMesh() {
    const Instrument water = waterInstrument();
    const auto isRunner = [](const Blueprint* one) { return std::string_view(one->name) == "WaterMeshRun"; };
    static const OwningType type{water.stores.front(),
                                 *std::find_if(water.processors.begin(), water.processors.end(), isRunner)};
    defineStore(*type.store, Holds::Basin, [](const Owner&, OwnedStore&, Jobs&) {
        return std::unique_ptr<StoreExtension>(std::make_unique<NoExtension>());
    });
    defineOwningObject(type);
}

}  // namespace wellenwerk::pd
