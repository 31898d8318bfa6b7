// `testMass`, `testLink` and their forms, which find the masses or links that meet a list of conditions:
//
//   testLink torn Id cloth forceSup 0.01
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/laws.hpp"

namespace wellenwerk::networks {
namespace conditions {

enum class Measure {
    Name,
    Mobile,
    Active,
    Weight,
    Position,
    Speed,
    Force,
    Distance,
    Links,
    NamedLinks,
    Pull,
    Length,
    End
};
enum class Side { Equal, Above, Below };

/// A condition's word is its stem, an axis if it may have one, and `Sup`, `Inf` or `Equal` if it has sides.
struct Stem {
    std::string_view text;
    bool isOfLinks;
    Measure measure;
    bool hasAxes, hasSides;
};

inline constexpr Stem kStems[] = {
    {"Id", false, Measure::Name, false, false},
    {"mobile", false, Measure::Mobile, false, false},
    {"mass", false, Measure::Weight, false, true},
    {"pos", false, Measure::Position, true, true},
    {"speed", false, Measure::Speed, true, true},
    {"force", false, Measure::Force, true, true},
    {"distance", false, Measure::Distance, false, true},
    {"distanceCircle", false, Measure::Distance, false, true},
    {"nbLink", false, Measure::Links, false, true},
    {"nbLinkName", false, Measure::NamedLinks, false, true},
    {"Id", true, Measure::Name, false, false},
    {"active", true, Measure::Active, false, false},
    {"force", true, Measure::Pull, true, true},
    {"length", true, Measure::Length, true, true},
    {"connectedTo", true, Measure::End, false, false},
};

struct Condition {
    Measure measure = Measure::Name;
    Side side = Side::Equal;
    int axis = -1;  ///< -1 is all of them together.
    bool isNamed = false;
    int name = Names::kNone;
    float bound = 0;
    Vector centre{};

    /// Whether `word` is one for this stem. If so, it is now this condition's.
    bool readWord(std::string_view word, const Stem& stem, int dimensions) noexcept {
        if (word.substr(0, stem.text.size()) != stem.text) return false;
        word.remove_prefix(stem.text.size());
        measure = stem.measure;
        axis = stem.hasAxes && !word.empty() && word[0] >= 'X' && word[0] < 'X' + dimensions ? word[0] - 'X'
                                                                                             : -1;
        word.remove_prefix(axis >= 0);
        side = word == "Sup" ? Side::Above : word == "Inf" ? Side::Below : Side::Equal;
        return stem.hasSides ? side != Side::Equal || word == "Equal" : word.empty();
    }

    /// Takes its arguments from the atoms at `next`, and moves that on. Gives what is missing, or null.
    const char* readArguments(const Command& command, int& next) noexcept {
        isNamed = measure == Measure::Name || measure == Measure::NamedLinks ||
                  (measure == Measure::End && command.isText(next));
        if (isNamed) {
            if (!command.isText(next)) return "a name";
            name = command.model.names.find(command.text(next++));
            if (measure != Measure::NamedLinks) return nullptr;
        }
        if (measure == Measure::Distance) {
            if (!command.hasNumbers(next, command.model.dimensions() + 1)) return "a centre and a distance";
            centre = command.vector(next);
            next += command.model.dimensions();
        }
        if (!command.isNumber(next)) return "a number";
        bound = command.number(next++);
        return nullptr;
    }

    bool holds(const Model& model, bool isOfLinks, int i) const noexcept {
        switch (measure) {
            case Measure::Name:
                return (isOfLinks ? model.link.name : model.mass.name)[i] == name;
            case Measure::Mobile:
                return fits(model.mass.mobile[i] ? 1 : 0, bound);
            case Measure::Active:
                return fits(model.link.active[i] ? 1 : 0, bound);
            case Measure::Weight:
                return fits(model.mass.weight[i], bound);
            case Measure::Position:
                return fits(model, model.at(model.mass.position, i));
            case Measure::Speed:
                return fits(model, model.at(model.mass.speed, i));
            case Measure::Force:
                return fits(model, model.at(model.mass.force, i));
            case Measure::Distance: {
                Vector away = model.at(model.mass.position, i);
                for (int a = 0; a < 3; ++a) away[a] -= centre[a];
                return fits(dot(away, away), bound * bound);
            }
            case Measure::Links:
            case Measure::NamedLinks: {
                const auto count = static_cast<float>(linksAt(model, i));
                return side == Side::Above ? count > bound : fits(count, bound);
            }
            case Measure::Pull:
                return fits(model, pullOn(model, i));
            case Measure::Length: {
                if (axis < 0) return fits(model.link.previous[i], bound);
                return fits(std::abs(model.between(model.end(i, 0), model.end(i, 1))[axis]), bound);
            }
            case Measure::End:
                return isMeant(model, model.end(i, 0)) || isMeant(model, model.end(i, 1));
        }
        return false;
    }

private:
    bool fits(float value, float limit) const noexcept {
        return side == Side::Above ? value >= limit : side == Side::Below ? value < limit : value == limit;
    }
    /// On a line, a quantity keeps its sign.
    bool fits(const Model& model, const Vector& value) const noexcept {
        if (axis >= 0 || model.dimensions() == 1) return fits(value[std::max(axis, 0)], bound);
        return fits(dot(value, value), bound * bound);
    }
    bool isMeant(const Model& model, int mass) const noexcept {
        return isNamed ? model.mass.name[mass] == name : static_cast<float>(mass) == bound;
    }
    int linksAt(const Model& model, int mass) const noexcept {
        int count = 0;
        for (int i = 0, links = model.links(); i < links; ++i) {
            count += (model.link.ends[0][i] == mass || model.link.ends[1][i] == mass) &&
                     (!isNamed || model.link.name[i] == name);
        }
        return count;
    }
    /// The force that a link put on its second mass in the last step.
    static Vector pullOn(const Model& model, int i) noexcept {
        const float pull = model.link.tension[i];
        if (model.dimensions() == 1) return {pull, 0, 0};
        Vector along = model.between(model.end(i, 1), model.end(i, 0));
        const float length = std::sqrt(dot(along, along));
        for (int a = 0; a < model.dimensions(); ++a) {
            along[a] = length > 0 ? along[a] * pull / length : 0;
            if (model.link.kind[i] == LinkKind::Tangent) along[a] *= model.link.direction[a][i];
        }
        return along;
    }
};

/// All conditions of one message.
class Test {
public:
    static constexpr int kMostConditions = 32;

    Test(const Command& command, bool isOfLinks) noexcept : command_(command), isOfLinks_(isOfLinks) {}

    /// From the atom `next` on. If it fails, the user has been told.
    bool read(int next) {
        while (next < command_.size()) {
            if (!command_.isText(next++)) continue;
            const char* word = command_.text(next - 1);
            if (size_ == kMostConditions) return !command_.refuse("takes at most %d conditions", size_);
            Condition& condition = conditions_[size_++];
            if (std::none_of(std::begin(kStems), std::end(kStems), [&](const Stem& stem) {
                    return stem.isOfLinks == isOfLinks_ &&
                           condition.readWord(word, stem, command_.model.dimensions());
                })) {
                return !command_.refuse("'%s' is no condition for a %s", word, subject());
            }
            if (const char* missing = condition.readArguments(command_, next)) {
                return !command_.refuse("%s needs %s", word, missing);
            }
        }
        return true;
    }
    const char* subject() const noexcept { return isOfLinks_ ? "link" : "mass"; }
    int count() const noexcept { return isOfLinks_ ? command_.model.links() : command_.model.masses(); }
    /// 1 or 0.
    int passes(int i) const noexcept {
        return std::all_of(conditions_.begin(), conditions_.begin() + size_, [&](const Condition& condition) {
            return condition.holds(command_.model, isOfLinks_, i);
        });
    }

private:
    const Command& command_;
    bool isOfLinks_;
    std::array<Condition, kMostConditions> conditions_;
    int size_ = 0;
};

}  // namespace conditions

/// The first atom is a word of the user's, which leads each answer. In the `T` form it names an array.
inline bool testCommands(const Command& command) {
    const std::string_view start = command.selector.substr(0, 8),
                           form = command.selector.substr(start.size());
    if (start != "testMass" && start != "testLink") return false;
    if (!form.empty() && form != "L" && form != "T" && form != "N" && form != "Number") return false;
    conditions::Test test(command, start == "testLink");
    if (!test.read(1)) return true;
    Host& host = command.host;
    const auto begin = [&] {
        host.begin(command.selector.data());
        if (command.isText(0)) host.add(command.atoms[0]);
    };
    if (form.empty()) {
        // In a plane PMPD goes from the last to the first, so a patch can delete what it is told of.
        for (int turn = 0, count = test.count(); turn < count; ++turn) {
            const int i = command.model.dimensions() == 2 ? count - 1 - turn : turn;
            if (i >= test.count() || !test.passes(i)) continue;
            begin();
            host.add(i);
            host.send();
        }
    } else if (form == "T") {
        if (!command.isText(0)) return command.refuse("needs an array's name");
        const Array array = host.array(command.text(0));
        if (!array) return command.refuse("there is no array '%s'", command.text(0));
        for (int i = 0; i < std::min(test.count(), array.size); ++i)
            array.set(i, static_cast<float>(test.passes(i)));
        host.wroteArray(command.text(0));
    } else if (form == "N") {
        const int i = command.whole(1, -1);
        if (i < 0 || i >= test.count())
            return command.refuse("needs a word, and then the number of a %s", test.subject());
        begin();
        host.add(i);
        host.add(test.passes(i));
        host.send();
    } else {
        begin();
        int passed = 0;
        for (int i = 0; i < test.count(); ++i) {
            if (form == "L")
                host.add(test.passes(i));
            else
                passed += test.passes(i);
        }
        if (form != "L") host.add(passed);
        host.send();
    }
    return true;
}

}  // namespace wellenwerk::networks
