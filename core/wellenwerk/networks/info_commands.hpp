// The messages that count masses and links, and tell all about them.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/selection.hpp"
#include "wellenwerk/networks/tables.hpp"

namespace wellenwerk::networks::info {

inline void tellMass(const Model& model, Host& host, int i) {
    const Model::Masses& mass = model.mass;
    host.begin("massInfo");
    for (const Atom atom : {Atom(i), Atom(model.names.text(mass.name[i])), Atom(int{mass.mobile[i]}),
                            Atom(mass.weight[i]), Atom(mass.drag[i])}) {
        host.add(atom);
    }
    for (const auto* quantity : {&mass.position, &mass.speed, &mass.force}) {
        for (int axis = 0; axis < model.dimensions(); ++axis) host.add((*quantity)[axis][i]);
    }
    host.send();
}

/// The message that makes a link of this kind.
inline const char* makerOf(LinkKind kind) noexcept {
    switch (kind) {
        case LinkKind::Tangent:
            return "tLink";
        case LinkKind::Table:
            return "tabLink";
        case LinkKind::Hinge:
            return "hinge";
        case LinkKind::Nonlinear:
            return "NLlink";
        default:
            return "link";
    }
}

inline void tellLink(const Model& model, Host& host, int i) {
    const Model::Links& link = model.link;
    const LinkKind kind = link.kind[i];
    host.begin("linkInfo");
    for (const Atom atom :
         {Atom(makerOf(kind)), Atom(i), Atom(model.names.text(link.name[i])), Atom(int{link.active[i]})}) {
        host.add(atom);
    }
    for (int which = 0; which < (kind == LinkKind::Hinge ? 3 : 2); ++which) host.add(model.end(i, which));
    host.add(link.stiffness[i]);
    host.add(link.damping[i]);
    if (kind == LinkKind::Table) {
        for (int which = 0; which < 2; ++which) {
            host.add(tableName(model, link.table[which][i]));
            host.add(link.span[which][i]);
        }
    } else {
        for (const float* constant : {link.power, link.rest, link.shortest, link.longest})
            host.add(constant[i]);
    }
    if (kind == LinkKind::Tangent) {
        for (int axis = 0; axis < std::min(2, model.dimensions()); ++axis) host.add(link.direction[axis][i]);
    }
    host.send();
}

/// Turns answers into lines of the console.
class Printer : public Host {
public:
    explicit Printer(Host& console) noexcept : console_(console) {}

    void begin(const char*) override { used_ = 0; }
    void add(Atom atom) override {
        const std::size_t room = sizeof line_ - used_;
        const int length = atom.isText() ? std::snprintf(line_ + used_, room, " %s", atom.text)
                                         : std::snprintf(line_ + used_, room, " %.7g", double{atom.number});
        used_ += std::min(room - 1, static_cast<std::size_t>(length));
    }
    void send() override { console_.post(line_); }
    void fault(const char* line) override { console_.fault(line); }

private:
    Host& console_;
    char line_[400]{};
    std::size_t used_ = 0;
};

inline void print(const Model& model, Host& host) {
    Printer printer(host);
    char line[160];
    std::snprintf(line, sizeof line, "%d of %d masses: number, name, mobile, M, DEnv, position, speed, force",
                  model.masses(), int{model.shape().masses});
    host.post(line);
    for (int i = 0; i < model.masses(); ++i) tellMass(model, printer, i);
    std::snprintf(line, sizeof line,
                  "%d of %d links: kind, number, name, active, masses, K, D, Pow, L, Lmin, Lmax",
                  model.links(), int{model.shape().links});
    host.post(line);
    for (int i = 0; i < model.links(); ++i) tellLink(model, printer, i);
}

inline bool obey(const Command& command) {
    const Model& model = command.model;
    Host& host = command.host;
    const std::string_view selector = command.selector;
    if (selector == "massNumber" || selector == "linkNumber") {
        const Selection all(model, selector == "massNumber" ? Part::Masses : Part::Links);
        if (command.isNumber(0)) return command.refuse("takes a name, or nothing for all");
        host.answer(selector.data(), {all.by(command, 0).count()});
    } else if (selector == "massInfo") {
        Selection(model, Part::Masses).by(command, 0).forEach([&](int i) { tellMass(model, host, i); });
    } else if (selector == "linkInfo") {
        // As PMPD does, it passes over hinges, and in a plane it ends the whole list with the count.
        Selection(model, Part::Links).by(command, 0).forEach([&](int i) {
            if (model.link.kind[i] != LinkKind::Hinge) tellLink(model, host, i);
        });
        if (model.dimensions() == 2 && command.size() == 0) host.answer("linkNumber", {model.links()});
    } else if (selector == "print" || selector == "infosL") {
        print(model, host);
    } else {
        return false;
    }
    return true;
}

}  // namespace wellenwerk::networks::info
