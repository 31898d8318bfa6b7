// A network as `restore` messages, which hold every field and mean the same in both dialects.
// docs/network-files.md lists them. Users keep them in files, so fields are only ever appended.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/builder_commands.hpp"
#include "wellenwerk/networks/tables.hpp"

namespace wellenwerk::networks::saved {

using play::Body;
using play::Gesture;

inline constexpr std::array kLinkKinds{"link", "tLink", "tabLink", "hinge", "linear", "NLlink"};
inline constexpr std::array kRouteKinds{"position", "force", "speed", "speedNorm"};

/// The numbers of a line, each with the value that it has if the line ends before it.
class Fields {
public:
    void add(float& field, float usual = 0) noexcept { entries_[size_++] = {&field, usual}; }
    void add(const std::array<float*, 3>& quantity, int i) noexcept {
        for (float* axis : quantity) {
            if (axis) add(axis[i]);
        }
    }

    void read(const Command& command, int first) const noexcept {
        for (int i = 0; i < size_; ++i) *entries_[i].first = command.number(first + i, entries_[i].second);
    }
    void write(Host& host) const {
        int count = size_;
        while (count > 0 && *entries_[count - 1].first == entries_[count - 1].second) --count;
        for (int i = 0; i < count; ++i) host.add(*entries_[i].first);
        host.send();
    }

private:
    std::array<std::pair<float*, float>, 20> entries_{};
    int size_ = 0;
};

inline Fields massFields(const Model& model, int i) noexcept {
    const Model::Masses& mass = model.mass;
    Fields fields;
    fields.add(mass.weight[i], 1);
    fields.add(mass.home, i);
    fields.add(mass.position, i);
    fields.add(mass.drag[i]);
    fields.add(mass.speed, i);
    fields.add(mass.force, i);
    fields.add(mass.dragOffset[i]);
    fields.add(mass.overdamp[i]);
    return fields;
}

inline Fields linkFields(const Model& model, int i) noexcept {
    const Model::Links& link = model.link;
    Fields fields;
    for (float* column : {link.stiffness, link.damping, link.rest, link.previous, link.tension})
        fields.add(column[i]);
    fields.add(link.power[i], 1);
    fields.add(link.shortest[i], -Link::kFar);
    fields.add(link.longest[i], Link::kFar);
    fields.add(link.direction, i);
    for (float* span : link.span) fields.add(span[i], 1);
    return fields;
}

inline Fields gestureFields(Gesture& gesture) noexcept {
    Fields fields;
    fields.add(gesture.angle);
    fields.add(gesture.weight);
    if (gesture.kind == Gesture::kBow) {
        Gesture::Bow& bow = gesture.bow;
        for (float* field : {&bow.reach, &bow.guide, &bow.speedInlet, &bow.pressureInlet}) fields.add(*field);
    } else {
        Gesture::Stop& stop = gesture.stop;
        for (float* field : {&stop.gap, &stop.hardness, &stop.beadShare, &stop.beadPlace, &stop.beadSpeed})
            fields.add(*field);
    }
    return fields;
}

inline Fields worldFields(const Model& model) noexcept {
    Model::Header& header = model.header();
    Fields fields;
    fields.add(header.limit, 1e5f);
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        fields.add(header.lowest[axis], -Link::kFar);
        fields.add(header.highest[axis], Link::kFar);
        fields.add(header.gravity[axis]);
    }
    return fields;
}

template <std::size_t Size>
int placeOf(const std::array<const char*, Size>& words, std::string_view word) noexcept {
    const auto found = std::find(words.begin(), words.end(), word);
    return found == words.end() ? -1 : static_cast<int>(found - words.begin());
}

template <std::size_t Size, class Kind>
const char* wordFor(const std::array<const char*, Size>& words, Kind kind) noexcept {
    return words[std::clamp<int>(static_cast<int>(kind), 0, Size - 1)];
}

/// Answers with the messages that make it again in an empty model. Plucks, strikes and bows that messages
/// move are passing things, and are left out. The model is settled.
inline void describe(const Model& model, Host& host) {
    const auto name = [&](int id) { return model.names.text(id); };
    const auto begin = [&](std::initializer_list<Atom> atoms) {
        host.begin("restore");
        for (const Atom& atom : atoms) host.add(atom);
    };
    host.answer("rate", {model.header().rate});
    begin({"world", model.header().columns});
    worldFields(model).write(host);
    for (int table = 0; table < model.tables.size(); ++table) {
        begin({"table", tableName(model, table)});
        for (const float sample : samplesOf(model, table)) host.add(sample);
        host.send();
    }
    for (int i = 0; i < model.masses(); ++i) {
        begin({"mass", name(model.mass.name[i]), model.mass.mobile[i] ? 1 : 0});
        massFields(model, i).write(host);
    }
    for (int i = 0; i < model.links(); ++i) {
        const LinkKind kind = model.link.kind[i];
        begin({wordFor(kLinkKinds, kind), name(model.link.name[i]), model.link.active[i] ? 1 : 0,
               model.end(i, 0), model.end(i, 1)});
        if (kind == LinkKind::Hinge) host.add(model.end(i, 2));
        for (int which = 0; which < 2 && kind == LinkKind::Table; ++which)
            host.add(tableName(model, model.link.table[which][i]));
        linkFields(model, i).write(host);
    }
    for (const bool isInput : {true, false}) {
        for (const Route& route : isInput ? model.inputs : model.outputs) {
            host.answer("restore", {isInput ? "input" : "output", wordFor(kRouteKinds, route.kind),
                                    route.channel, route.mass, route.axis, route.gain});
        }
    }
    for (const Contact& contact : model.contacts) {
        host.answer("restore", {"contact", name(contact.names[0]), name(contact.names[1]), contact.distance,
                                contact.stiffness, contact.damping});
    }
    for (Model::Record& record : model.bodies) {
        const Body& body = play::bodyIn(record);
        if (!body.isSound()) continue;
        host.answer("restore",
                    {"body", wordFor(play::kFormNames, body.form), name(body.name), name(body.other),
                     body.columns, body.rows, body.freq, body.decay, body.damping});
    }
    for (Model::Record& record : model.gestures) {
        Gesture& gesture = play::gestureIn(record);
        const bool isBow = gesture.kind == Gesture::kBow && gesture.bow.speedInlet >= 0;
        const bool isTouch = gesture.kind == Gesture::kTouch && gesture.other >= 0;
        if (!(gesture.mass >= 0) || !(isBow || isTouch || gesture.kind == Gesture::kRattle)) continue;
        begin({isBow ? "bow" : isTouch ? "touch" : "rattle", name(gesture.name), gesture.mass});
        if (isTouch) host.add(gesture.other);
        gestureFields(gesture).write(host);
    }
}

/// One `restore` message. Its atoms are counted from the one that says what it restores.
class Restorer {
public:
    explicit Restorer(const Command& given) noexcept : command(given), model(given.model) {}

    bool run() {
        const std::string_view what = command.text(0);
        if (what == "world") return world();
        if (what == "table") return table();
        if (what == "mass") return mass();
        if (const int kind = placeOf(kLinkKinds, what); kind >= 0) return link(static_cast<LinkKind>(kind));
        if (what == "input" || what == "output") return route(what == "input");
        if (what == "contact") return contact();
        if (what == "body") return body();
        if (what == "bow") return gesture(Gesture::kBow);
        if (what == "touch") return gesture(Gesture::kTouch);
        if (what == "rattle") return gesture(Gesture::kRattle);
        return command.refuse("a network has no '%.60s'", command.text(0));
    }

private:
    /// `pattern` has `t` for each text and `n` for each number, and `m` for a mass. Only numbers may follow.
    bool fits(std::string_view pattern) const {
        const int count = std::max(command.size(), 1 + static_cast<int>(pattern.size()));
        for (int i = 1; i < count; ++i) {
            const char kind = i <= static_cast<int>(pattern.size()) ? pattern[i - 1] : 'n';
            if (kind == 't' ? !command.isText(i) : !command.isNumber(i))
                return !command.refuse("word %d must be a %s", i + 2, kind == 't' ? "name" : "number");
            if (kind == 'm' && !model.hasMass(command.whole(i)))
                return !command.refuse("there is no mass %d", command.whole(i));
        }
        return true;
    }
    bool isFull(int room, int most, const char* what) const {
        return room == 0 && command.refuse("this network has room for only %d %s", most, what);
    }
    bool intern(int place, std::int32_t& id) const {
        id = model.names.intern(command.text(place));
        return id != Names::kNone || !command.refuse("there is no room for another name");
    }

    bool world() const {
        if (!fits("n")) return true;
        model.header().columns = std::max(command.whole(1), 0);
        worldFields(model).read(command, 2);
        model.changedConstants();
        return true;
    }

    bool table() const {
        if (!fits("t")) return true;
        const int table = tableNamed(model, command.text(1));
        if (table < 0 || !resizeTable(model, table, command.size() - 2))
            return command.refuse("a network holds %d tables, of %d samples in all", Model::kMostTables,
                                  Model::kMostSamples);
        const Span<float> samples = samplesOf(model, table);
        for (int i = 0; i < samples.size(); ++i) samples[i] = command.number(2 + i);
        model.changedConstants();
        return true;
    }

    bool mass() const {
        Mass made{0, command.number(2) != 0};
        if (fits("tn") && !isFull(model.massRoom(), model.shape().masses, "masses") && intern(1, made.name))
            massFields(model, model.addMass(made)).read(command, 3);
        return true;
    }

    bool link(LinkKind kind) const {
        const std::string_view pattern = kind == LinkKind::Hinge   ? "tnmmm"
                                         : kind == LinkKind::Table ? "tnmmtt"
                                                                   : "tnmm";
        Link made{
            kind, 0, {command.whole(3), command.whole(4), kind == LinkKind::Hinge ? command.whole(5) : 0}};
        if (!fits(pattern) || isFull(model.linkRoom(), model.shape().links, "links") || !intern(1, made.name))
            return true;
        for (int which = 0; which < 2 && kind == LinkKind::Table; ++which) {
            made.table[which] = tableNamed(model, command.text(5 + which));
            if (made.table[which] < 0) return command.refuse("a network holds %d tables", Model::kMostTables);
        }
        const int i = model.addLink(made);
        model.link.active[i] = command.number(2) != 0;
        linkFields(model, i).read(command, 1 + static_cast<int>(pattern.size()));
        return true;
    }

    bool route(bool isInput) const {
        const List<Route>& routes = isInput ? model.inputs : model.outputs;
        if (!fits("tnmnn") || isFull(routes.room(), routes.most(), "routes")) return true;
        const int kind = placeOf(kRouteKinds, command.text(1));
        if (kind < 0 || (isInput ? kind > Route::Force : kind == Route::Force))
            return command.refuse("an %s has no '%.60s'", command.text(0), command.text(1));
        if (command.whole(4) < 0 || command.whole(4) >= model.dimensions())
            return command.refuse("there is no axis %d", command.whole(4));
        routes.add({kind, command.whole(2), command.whole(3), command.whole(4), command.number(5)});
        model.changedTopology();
        return true;
    }

    bool contact() const {
        Contact made{{}, command.number(3), command.number(4), command.number(5)};
        if (fits("ttnnn") && !isFull(model.contacts.room(), Model::kMostContacts, "contacts") &&
            intern(1, made.names[0]) && intern(2, made.names[1])) {
            model.contacts.add(made);
            model.changedTopology();
        }
        return true;
    }

    bool body() const {
        if (!fits("tttnnnnn") || isFull(model.bodies.room(), Model::kMostBodies, "bodies")) return true;
        Body made{play::formNamed(command.text(1)),
                  0,
                  0,
                  command.whole(4),
                  command.whole(5),
                  command.number(6),
                  command.number(7),
                  command.number(8),
                  {}};
        if (!made.isSound()) return command.refuse("no builder makes such a body");
        if (intern(2, made.name) && intern(3, made.other)) model.bodies.add(play::recordOf(made));
        return true;
    }

    bool gesture(float kind) const {
        const bool isTouch = kind == Gesture::kTouch;
        Gesture made{kind, command.number(2), isTouch ? command.number(3) : -1, 0, 0, 0, {}};
        if (!fits(isTouch ? "tmm" : "tm") ||
            isFull(model.gestures.room(), Model::kMostGestures, "gestures") || !intern(1, made.name))
            return true;
        gestureFields(made).read(command, isTouch ? 4 : 3);
        model.gestures.add(play::recordOf(made));
        return true;
    }

    const Command& command;
    const Model& model;
};

}  // namespace wellenwerk::networks::saved
