// `get`, the oldest way to ask. PMPD's help no longer has it, but its examples do.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/selection.hpp"

namespace wellenwerk::networks::get {

struct Question {
    std::string_view word;
    Part part;
    std::array<float*, 3> Model::Masses::*quantity;
};
inline constexpr Question kQuestions[]{
    {"massesPos", Part::Masses, &Model::Masses::position},
    {"massesSpeeds", Part::Masses, &Model::Masses::speed},
    {"massesForces", Part::Masses, &Model::Masses::force},
    {"linksPos", Part::Links, &Model::Masses::position},
};

/// An answer begins with a number, or with a name if the word ends in `Name`. Its selector tells how it was
/// asked for: `Id` by name, `No` by number. Beyond one dimension, links always answer `linksPosNo`.
inline bool obey(const Command& command) {
    if (command.selector != "get") return false;
    const Model& model = command.model;
    for (const Question& question : kQuestions) {
        std::string_view rest = command.text(0);
        if (!takeStart(rest, question.word) || !(rest.empty() || rest == "Name")) continue;
        const bool isOfLinks = question.part == Part::Links, isFixed = isOfLinks && model.dimensions() > 1;
        char selector[32];
        std::snprintf(selector, sizeof selector, "%s%s", isFixed ? "linksPos" : command.text(0),
                      isFixed || command.isNumber(1) ? "No"
                      : command.isText(1)            ? "Id"
                                                     : "");
        const Selection chosen = Selection(model, question.part).by(command, 1);
        chosen.forEach([&](int i) {
            command.host.begin(selector);
            command.host.add(rest.empty() || isFixed ? Atom(i) : Atom(chosen.nameOf(i)));
            for (int which = 0; which <= int{isOfLinks}; ++which) {
                const Vector value =
                    model.at(model.mass.*question.quantity, isOfLinks ? model.end(i, which) : i);
                for (int axis = 0; axis < model.dimensions(); ++axis) command.host.add(value[axis]);
            }
            command.host.send();
        });
        return true;
    }
    return command.refuse("needs massesPos, massesSpeeds, massesForces or linksPos, which may end in Name");
}

}  // namespace wellenwerk::networks::get
