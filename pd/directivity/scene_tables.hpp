// Keeps a scene equal to the layout and the pattern that the view's messages name.
#pragma once

#include "../arguments.hpp"
#include "../reference.hpp"
#include "../words.hpp"
#include "wellenwerk/directivity/scene.hpp"

namespace wellenwerk::pd {

class SceneTables {
public:
    explicit SceneTables(Owner owner) : owner_(std::move(owner)) {}

    State settings() const {
        return {naming("layout", layout_),
                naming("pattern", pattern_),
                {"weighting", {wordFor(kWeighting, static_cast<int>(weighting_))}}};
    }

    /// False for a message that is not about them.
    bool receive(const std::string& name, Atoms atoms) {
        if (name == "weighting") {
            const auto value = readValue(owner_, kWeighting, atoms);
            if (value && std::isfinite(*value)) {
                const auto number = static_cast<int>(kWeighting.accept(static_cast<float>(*value)));
                weighting_ = static_cast<directivity::Weighting>(number);
            }
            return true;
        }
        if (name != "layout" && name != "pattern") return false;
        (name == "layout" ? layout_ : pattern_) = readOneName(owner_, name, atoms);
        return true;
    }

    /// A table that is missing or broken leaves the last picture. The objects that play it say why.
    void update(directivity::Scene& scene) {
        followLayout(scene);
        followPattern(scene);
    }

private:
    static constexpr Param kWeighting = param::choice("weighting", 0, directivity::kWeightingNames, "");

    static Storage layoutNamed(t_symbol* name) {
        const Array table(name);
        if (!table) return name ? findLayout(name) : Storage{};
        return {table.words,
                nullptr,
                table.size,
                1,
                sizeof(t_word) / sizeof(t_float),
                sizeof(t_float) == sizeof(double)};
    }

    void followLayout(directivity::Scene& scene) {
        using directivity::LayoutReader;
        const Storage table = layoutNamed(layout_);
        if (const int count = LayoutReader::countIn(table); !reader_ || count != count_) {
            reader_.emplace(0, count);
            count_ = count;
        }
        if ((layout_ && table.empty()) || reader_->follow(table)) return;
        scene.survey(*reader_, weighting_);
    }

    void followPattern(directivity::Scene& scene) {
        using namespace directivity;
        const PatternStore store =
            pattern_ ? PatternStore(findStore(Holds::Pattern, pattern_)) : saxophoneStore();
        if (!store.isValid() || (store.stamp() == stamp_ && scene.band == band_)) return;
        stamp_ = store.stamp();
        band_ = scene.band;
        scene.inflate(store);
    }

    Owner owner_;
    t_symbol* layout_ = nullptr;
    t_symbol* pattern_ = nullptr;
    std::optional<directivity::LayoutReader> reader_;
    int count_ = 0;
    int stamp_ = -1;   // of the pattern that the balloon shows
    double band_ = 0;  // likewise
    directivity::Weighting weighting_ = directivity::Weighting::Cap;
};

}  // namespace wellenwerk::pd
