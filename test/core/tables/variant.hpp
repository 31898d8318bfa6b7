// The ways in which a processor can be set up that take it through other code.
#pragma once

#include <memory>
#include <sstream>

#include "scene.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"

namespace wellenwerk::test {

inline std::string describe(const Param& param, float value) {
    std::ostringstream text;
    text << param.name << ' ';
    if (value >= 0 && value < static_cast<float>(param.choices.size())) {
        text << param.choices[static_cast<int>(value)];
    } else {
        text << value;
    }
    return text.str();
}

/// One of each kind that a store can hold.
inline const std::vector<Samples>& samplePatterns() {
    using namespace directivity;
    static const std::vector<Samples> patterns = [] {
        Pattern measured = saxophonePattern();
        measured.peaks.clear();
        for (const Bearing& direction : measured.directions) {
            measured.gains.emplace_back().fill(-std::abs(direction.azimuth) / 30);
        }
        return std::vector{makePattern(measured, 48000), makePattern(saxophonePattern(), 48000),
                           makeFirstOrder(0.5f, 1, 48000), makePiston(0.2f, 1, 48000)};
    }();
    return patterns;
}

struct Variant {
    /// Such a store fills in half a second, so that its rings turn in every test.
    static constexpr float kSmallStore = 24000;

    const Blueprint* blueprint = nullptr;
    Scene::Values values{};  ///< Constants in place of the scene's signals, Fixed ones too.
    int furniture = -1;      ///< From 0 on, optional storage is there too. It counts `samplePatterns`.

    std::string name() const {
        std::string text = blueprint->name;
        for (const auto& [id, value] : values) text += ", " + describe(blueprint->params[id], value);
        return furniture < 0 ? text : text + ", all storage (" + std::to_string(furniture) + ")";
    }

    std::unique_ptr<Scene> stage(double sampleRate = 48000, float mostStored = kSmallStore) const {
        Scene::Values fixed;
        for (const auto& value : values) {
            if (isFixed(blueprint->params[value.first])) fixed.push_back(value);
        }
        auto scene = std::make_unique<Scene>(*blueprint, fixed, sampleRate, mostStored);
        for (int id = 0; furniture >= 0 && id < blueprint->params.size(); ++id) {
            const Param& param = blueprint->params[id];
            if (param.kind == Kind::Storage && !param.isRequired) furnish(*scene, id);
        }
        replay(*scene);
        return scene;
    }

    /// Puts every input back to what it was at the start.
    void replay(Scene& scene) const {
        scene.replay();
        for (const auto& [id, value] : values) {
            if (!isFixed(blueprint->params[id])) scene.player.set(id, value);
        }
    }

    /// Gives a parameter new storage, with valid contents.
    void furnish(Scene& scene, int id) const {
        const Param& param = blueprint->params[id];
        const std::string_view name = param.name;
        if (param.holds == Holds::Pattern) return scene.hold(id, samplePatterns().at(furniture));
        if (param.holds != Holds::Table) return scene.provide(id);
        const int count = scene.channels();
        if (name == "gains") return scene.hold(id, noise(count, 1, 0.5f, 1.5f));
        if (name == "layout") {
            const auto word = [&](int i) {
                return i % 3 == 0 ? 120.0 * i / count : i % 3 == 1 ? i % 40 : 1.5;
            };
            return scene.hold(id, generate(3 * count, word));
        }
        if (name == "heights") return scene.hold(id, Samples(1024));
        if (name == "mask") return scene.hold(id, generate(64, [](int i) { return i != 9; }));
        scene.hold(id, generate(64, [](int i) { return 0.05 + i / 160.0; }));
    }

    static bool isFixed(const Param& param) { return param.kind == Kind::Fixed || param.isList; }
};

/// An input that is off by default, and turns something on.
inline bool isSwitch(const Param& param) {
    return param.initial == 0 && param.min == 0 && param.max == 1 &&
           std::string_view(param.help).substr(0, 7) == "above 0";
}

/// How many values of `Variant::furniture` differ.
inline int furnitureCount(const Blueprint& blueprint) {
    int count = 0;
    for (const Param& param : blueprint.params) {
        if (param.kind != Kind::Storage || param.isRequired) continue;
        count =
            std::max(count, param.holds == Holds::Pattern ? static_cast<int>(samplePatterns().size()) : 1);
    }
    return count;
}

/// The defaults first. Then each choice and each switch by itself, and all optional storage.
inline std::vector<Variant> variantsOf(const Blueprint& blueprint) {
    std::vector<Variant> variants{{&blueprint}};
    for (int id = 0; id < blueprint.params.size(); ++id) {
        const Param& param = blueprint.params[id];
        for (int choice = 0; choice < (isSwitch(param) ? 2 : param.choices.size()); ++choice) {
            const auto value = static_cast<float>(choice);
            if (value != param.initial) variants.push_back({&blueprint, {{id, value}}});
        }
    }
    for (int i = 0; i < furnitureCount(blueprint); ++i) variants.push_back({&blueprint, {}, i});
    return variants;
}

}  // namespace wellenwerk::test
