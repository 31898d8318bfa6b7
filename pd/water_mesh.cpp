// [water_mesh~] owns and steps a basin. [water_mesh] only owns one, for a [water_mesh_run~] elsewhere.
#include "adapter.hpp"
#include "catalogue.hpp"
#include "store_object.hpp"
#include "wellenwerk/water/basin.hpp"
#include "words.hpp"

namespace wellenwerk::pd {
namespace {

class BasinMessages : public StoreExtension {
public:
    BasinMessages(Owner owner, OwnedStore& store) : owner_(std::move(owner)), store_(store) {}

    bool receive(t_symbol* selector, Atoms atoms) override {
        if (selector != gensym("finger")) return false;
        setFinger(atoms);
        return true;
    }
    bool setSize(const t_symbol*, Atoms, Setup&) const override { return false; }

private:
    void setFinger(Atoms atoms) const {
        if (atoms.size() < 4 || atoms.size() > 5 || !areNumbers(atoms))
            return owner_.complain("finger needs ID X Y PRESS, and may have a SIZE");
        const double id = numberAt(atoms, 0);
        if (id < 0 || id >= water::Basin::kFingers || id != std::floor(id))
            return owner_.complain("a finger's ID must be a whole number from 0 to 9");
        const auto at = [&](int index) {
            return static_cast<float>(std::clamp<double>(numberAt(atoms, index), -100, 100));
        };
        const water::Basin basin(Storage::interleaved(store_.words.data(), store_.words.size(), 1, 0));
        if (basin) basin.setFinger(static_cast<int>(id), {at(1), at(2), at(3), at(4)});
    }

    Owner owner_;
    OwnedStore& store_;
};

}  // namespace

void defineWaterMesh() {
    const Instrument water = waterInstrument();
    const auto isRunner = [](const Blueprint* one) { return std::string_view(one->name) == "WaterMeshRun"; };
    static const OwningType type{water.stores.front(),
                                 *std::find_if(water.processors.begin(), water.processors.end(), isRunner)};
    defineStore(*type.store, Holds::Basin, [](const Owner& owner, OwnedStore& store, Jobs&) {
        return std::unique_ptr<StoreExtension>(std::make_unique<BasinMessages>(owner, store));
    });
    defineOwningObject(type);
}

}  // namespace wellenwerk::pd
