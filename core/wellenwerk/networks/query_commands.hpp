// The messages that ask for a quantity of masses or links. Their selectors are words of one grammar:
//
//   QUANTITY [X | Y | Z | Norm] (L | T)     as one list, or into an array
//   QUANTITY [Mean | Std]                   as a message for each, or as statistics
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/selection.hpp"

namespace wellenwerk::networks::queries {

/// What a link makes of a quantity of its two masses.
enum class Of { Mass, Middle, Difference, FirstEnd, SecondEnd, BothEnds };

struct Quantity {
    std::string_view name;
    std::string_view plural;  ///< An older name, whose lists take no selection.
    std::array<float*, 3> Model::Masses::*source;
    Of of;
};
/// Of two that begin alike, the longer comes first.
inline constexpr Quantity kQuantities[]{
    {"massPos", "massesPos", &Model::Masses::position, Of::Mass},
    {"massSpeed", "massesSpeeds", &Model::Masses::speed, Of::Mass},
    {"massForce", "massesForces", &Model::Masses::force, Of::Mass},
    {"linkPosSpeed", "linksPosSpeed", &Model::Masses::speed, Of::Middle},
    {"linkPos", "linksPos", &Model::Masses::position, Of::Middle},
    {"linkLengthSpeed", "linksLengthSpeed", &Model::Masses::speed, Of::Difference},
    {"linkLength", "linksLength", &Model::Masses::position, Of::Difference},
    {"linkEnd1", "linksEnd1", &Model::Masses::position, Of::FirstEnd},
    {"linkEnd2", "linksEnd2", &Model::Masses::position, Of::SecondEnd},
    {"linkEnd", "linksEnd", &Model::Masses::position, Of::BothEnds},
};

/// Where PMPD answers under another selector than it was asked by. Patches route by these.
struct Renaming {
    int fewestDimensions, mostDimensions;
    std::string_view asked;
    const char* answered;
};
inline constexpr Renaming kRenamings[]{
    {1, 1, "massesPosXL", "massesPosL"},
    {1, 1, "massesSpeedsXL", "massesSpeedsL"},
    {1, 1, "massesForcesXL", "massesForcesL"},
    {1, 1, "linksPosL", "linksPosXL"},
    {1, 1, "linksPosSpeedL", "linksPosSpeedXL"},
    {1, 1, "linksLengthL", "linksLengthXL"},
    {1, 1, "linksLengthSpeedL", "linksLengthSpeedXL"},
    {2, 2, "massSpeedMean", "massSpeedsMean"},
    {2, 2, "massSpeedStd", "massSpeedsStd"},
    {2, 3, "massForceMean", "massForcesMean"},
    {2, 3, "massForceStd", "massForcesStd"},
    {3, 3, "massesSpeedsMean", "massesFpeedsMean"},
};

inline float norm(const Vector& v) noexcept {
    return static_cast<float>(std::sqrt(double{v[0]} * v[0] + double{v[1]} * v[1] + double{v[2]} * v[2]));
}

class Query {
public:
    static constexpr int kAllAxes = -1, kNorm = 3;

    Query(const Command& command, const Quantity& quantity, int component) noexcept
        : command_(command),
          model_(command.model),
          host_(command.host),
          quantity_(quantity),
          component_(component),
          all_(model_, quantity.of == Of::Mass ? Part::Masses : Part::Links) {}

    void answerEach() const {
        all_.by(command_, 0).forEach([&](int i) {
            begin();
            host_.add(all_.nameOf(i));
            host_.add(i);
            // Here a length points from the second mass to the first.
            const bool isLength = quantity_.of == Of::Difference;
            forValues(i, [&](float value) { host_.add(isLength ? 0 - value : value); });
            if (isLength && model_.dimensions() > 1) host_.add(norm(vector(i, 0)));
            host_.send();
        });
    }

    void answerList(bool isOfAll) const {
        begin();
        const Selection chosen = isOfAll ? all_ : all_.by(command_, 0);
        chosen.forEach([&](int i) { forValues(i, [&](float value) { host_.add(value); }); });
        host_.send();
    }

    /// As many whole entries as fit. The rest of the array stays.
    void fillArray() const {
        const char* name = command_.text(0);
        const Array array = command_.isText(0) ? host_.array(name) : Array();
        if (!array) {
            command_.isText(0) ? command_.refuse("there is no array '%s'", name)
                               : command_.refuse("needs an array");
            return;
        }
        const int width = vectors() * (component_ == kAllAxes ? model_.dimensions() : 1);
        int next = 0;
        all_.by(command_, 1).forEach([&](int i) {
            if (array.size - next >= width) forValues(i, [&](float value) { array.set(next++, value); });
        });
        host_.wroteArray(name);
    }

    /// The mean or the standard deviation of each axis, and then of the norm.
    void answerStatistics(bool isDeviation) const {
        const Selection chosen = command_.isText(0) ? all_.by(command_, 0) : all_;
        const int dimensions = model_.dimensions();
        const bool isSigned = dimensions == 1 && quantity_.name == "linkLength";
        const auto sample = [&](int i) {
            Vector v = vector(i, 0);
            if (quantity_.of == Of::Difference) {
                for (float& part : v) part = isSigned ? -part : std::abs(part);
            }
            return std::array<double, 4>{v[0], v[1], v[2], isSigned ? v[0] : norm(v)};
        };
        const double count = std::max(1, chosen.count());
        std::array<double, 4> mean{}, variance{};
        chosen.forEach([&](int i) {
            const std::array<double, 4> x = sample(i);
            for (int k = 0; k < 4; ++k) mean[k] += x[k] / count;
        });
        if (isDeviation) {
            // PMPD counts each link twice here, and patches are scaled to that.
            const double divisor = quantity_.of == Of::Mass ? count : 2 * count;
            chosen.forEach([&](int i) {
                const std::array<double, 4> x = sample(i);
                for (int k = 0; k < 4; ++k) variance[k] += (x[k] - mean[k]) * (x[k] - mean[k]) / divisor;
            });
        }
        begin();
        for (int k = 0; k < 4; ++k) {
            const bool isGiven = k == kNorm ? dimensions > 1 || isSigned : k < dimensions;
            if (isGiven) host_.add(isDeviation ? std::sqrt(variance[k]) : mean[k]);
        }
        host_.send();
    }

private:
    void begin() const {
        const char* selector = command_.selector.data();
        for (const Renaming& renaming : kRenamings) {
            if (renaming.asked == command_.selector && model_.dimensions() >= renaming.fewestDimensions &&
                model_.dimensions() <= renaming.mostDimensions) {
                selector = renaming.answered;
            }
        }
        host_.begin(selector);
    }

    int vectors() const noexcept { return quantity_.of == Of::BothEnds ? 2 : 1; }

    Vector vector(int i, int which) const noexcept {
        const std::array<float*, 3>& source = model_.mass.*quantity_.source;
        if (quantity_.of == Of::Mass) return model_.at(source, i);
        Vector v = model_.at(source, model_.end(i, quantity_.of == Of::SecondEnd ? 1 : which));
        if (quantity_.of != Of::Middle && quantity_.of != Of::Difference) return v;
        const Vector second = model_.at(source, model_.end(i, 1));
        for (int axis = 0; axis < 3; ++axis) {
            v[axis] = quantity_.of == Of::Middle ? (v[axis] + second[axis]) / 2 : second[axis] - v[axis];
        }
        return v;
    }

    template <class Taker>
    void forValues(int i, Taker take) const {
        for (int which = 0; which < vectors(); ++which) {
            const Vector v = vector(i, which);
            if (component_ == kAllAxes) {
                for (int axis = 0; axis < model_.dimensions(); ++axis) take(v[axis]);
            } else {
                take(component_ == kNorm ? norm(v) : v[component_]);
            }
        }
    }

    const Command& command_;
    const Model& model_;
    Host& host_;
    const Quantity& quantity_;
    int component_;
    Selection all_;
};

inline bool obey(const Command& command) {
    for (const Quantity& quantity : kQuantities) {
        std::string_view form = command.selector;
        const bool isPlural = takeStart(form, quantity.plural);
        if (!isPlural && !takeStart(form, quantity.name)) continue;
        const int component = takeStart(form, "Norm") ? Query::kNorm : takeAxis(form, command.model);
        const Query query(command, quantity, component);
        const bool isWhole = component == Query::kAllAxes;
        if (form == "L") {
            query.answerList(isPlural);
        } else if (form == "T") {
            query.fillArray();
        } else if (form.empty() && isWhole && !isPlural) {
            query.answerEach();
        } else if ((form == "Mean" || form == "Std") && isWhole && quantity.of != Of::BothEnds) {
            query.answerStatistics(form == "Std");
        } else {
            return false;
        }
        return true;
    }
    return false;
}

}  // namespace wellenwerk::networks::queries
