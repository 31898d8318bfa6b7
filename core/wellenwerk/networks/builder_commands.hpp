// The messages that make, tune and place bodies, and those that are in seconds: contact, rate and gravity.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/bodies.hpp"
#include "wellenwerk/networks/gestures.hpp"
#include "wellenwerk/networks/succession.hpp"

namespace wellenwerk::networks::play {

inline constexpr float kMostRate = 1e8f;

/// Whether there are `names` names, and then from `fewest` to `most` numbers.
inline bool hasForm(const Command& command, int names, int fewest, int most) noexcept {
    for (int i = 0; i < names; ++i) {
        if (!*command.text(i)) return false;
    }
    const int numbers = command.size() - names;
    return numbers >= fewest && numbers <= most && command.hasNumbers(names, numbers);
}

/// Tells the user, if it cannot have its tone at the model's rate.
inline bool refuseTone(const Command& command, const Body& body) {
    const double rate = command.model.header().rate;
    if (!(body.freq > 0)) return command.refuse("the frequency must be above 0 Hz");
    if (!(body.decay > 0)) return command.refuse("the decay must be above 0 s");
    if (!(body.damping >= 0 && body.damping <= 1)) return command.refuse("the damping must be from 0 to 1");
    if (isTunable(body, rate)) return false;
    const double highest = highestFreq(body, rate);
    if (highest == 0) return command.refuse("the decay is too short for so many masses");
    const bool canShrink = body.hasLinks() && std::max(body.columns, body.rows) > fewestAlong(body.form);
    const char* const advice = command.selector == "tune" ? "; build it at its highest note"
                                                          : "; give it fewer masses or a longer decay";
    return command.refuse("%.60s reaches at most %.4g Hz at %g steps a second%s", command.text(0),
                          0.999 * highest, rate, canShrink ? advice : "");
}

/// Tunes it, and tells its gestures.
inline void retune(const Model& model, const Body& body) noexcept {
    tune(model, body);
    for (Model::Record& record : model.gestures) {
        Gesture& gesture = gestureIn(record);
        if (body.hasLinks() && gesture.name == body.name)
            gesture.angle = static_cast<float>(kTwoPi * body.freq / model.header().rate);
    }
}

inline int countOf(const std::int32_t* names, int count, int name) noexcept {
    return static_cast<int>(std::count(names, names + count, name));
}

/// Drops the records whose masses have all been deleted.
inline void forgetEmptyBodies(const Model& model) noexcept {
    model.bodies.removeIf([&](Model::Record& record) {
        const Body& body = bodyIn(record);
        return body.form != Form::Contact && countOf(model.mass.name, model.masses(), body.name) == 0;
    });
}

inline void forgetContact(const Model& model, int a, int b) noexcept {
    model.contacts.removeIf([&](const Contact& contact) {
        return std::minmax(contact.names[0], contact.names[1]) == std::minmax(a, b);
    });
    model.bodies.removeIf([&](Model::Record& record) {
        const Body& body = bodyIn(record);
        return body.form == Form::Contact && std::minmax(body.name, body.other) == std::minmax(a, b);
    });
    model.changedTopology();
}

/// A body of the same name is replaced. If it has the same form and size, it is only tuned, and rings on.
inline bool build(const Command& command, Form form) {
    const Model& model = command.model;
    const bool isCloud = form == Form::Cloud;
    if (!hasForm(command, 1, 2, isCloud ? 6 : hasRows(form) ? 5 : 4)) {
        return command.refuse("needs a name, a frequency and a decay, and may have a damping, %s",
                              isCloud         ? "a count, a distance and a seed"
                              : hasRows(form) ? "columns and rows"
                                              : "and a count");
    }
    const int dimensions = model.dimensions(), known = model.names.find(command.text(0));
    Body body{form,
              known,
              known,
              command.whole(4),
              1,
              command.number(1),
              command.number(2),
              command.number(3, isCloud ? 0.5f : 0.05f),
              {}};
    if (body.columns == 0)
        body.columns = isCloud ? 100 : gridFor(form, body.tone(), model.header().rate).columns;
    if (hasRows(form)) body.rows = command.whole(5) != 0 ? command.whole(5) : body.columns;
    const int fewest = isCloud ? 1 : fewestAlong(form);
    if (body.columns < fewest || (hasRows(form) && body.rows < fewest))
        return command.refuse("needs at least %d masses%s", fewest, hasRows(form) ? " each way" : "");
    if (body.rows > Shape::kMostMasses / body.columns)
        return command.refuse("a network holds at most %d masses", Shape::kMostMasses);
    if (isCloud && command.number(5) < 0) return command.refuse("the distance must not be below 0");
    if (refuseTone(command, body)) return true;

    forgetEmptyBodies(model);
    Body* const former = findBody(model, known);
    const int freed = countOf(model.mass.name, model.masses(), known);
    if (freed > 0 && !former) return command.refuse("other masses are already named %.60s", command.text(0));
    if (former && !isCloud && former->form == form && former->columns == body.columns &&
        former->rows == body.rows && firstMassOf(model, *former) >= 0) {
        retune(model, *former = body);
        return true;
    }
    int links = 0, linkRoom = model.linkRoom();
    if (!isCloud) forEachLink(body, dimensions, [&](int, int) { ++links; });
    for (int i = 0; i < model.links() && former; ++i)
        linkRoom += model.mass.name[model.end(i, 0)] == known || model.mass.name[model.end(i, 1)] == known;
    if (body.masses(dimensions) > model.massRoom() + freed || links > linkRoom) {
        return command.refuse("needs %d masses and %d links, but there is room for %d and %d",
                              body.masses(dimensions), links, model.massRoom() + freed, linkRoom);
    }
    if ((!former && model.bodies.room() == 0) ||
        (isCloud && !findContact(model, known, known) && model.contacts.room() == 0))
        return command.refuse("a network holds at most %d bodies and contacts", Model::kMostBodies);
    body.name = body.other = model.names.intern(command.text(0));
    if (body.name == Names::kNone) return command.refuse("there is no room for another name");

    if (former) makeWay(model, *former, body);
    if (former) *former = body;
    if (!former) model.bodies.add(recordOf(body));
    if (isCloud || (former && findContact(model, known, known))) forgetContact(model, body.name, body.name);
    if (isCloud) {
        const float distance = command.number(5) > 0
                                   ? command.number(5)
                                   : 0.5f / static_cast<float>(grainsAcross(body.columns, dimensions));
        addGrains(model, body.name, body.columns, distance, static_cast<std::uint32_t>(command.whole(6)));
        model.contacts.add({{body.name, body.name}, distance, 0, 0});
    } else {
        if (model.masses() == 0) model.header().columns = hasRows(form) ? body.columns : 0;
        addMassesAndLinks(model, body);
    }
    retune(model, body);
    return true;
}

inline bool tuneCommand(const Command& command) {
    const Model& model = command.model;
    if (!hasForm(command, 1, 1, 3))
        return command.refuse("needs a name and a frequency, and may have a decay and a damping");
    Body* const body = findBody(model, model.names.find(command.text(0)));
    if (!body) return command.refuse("no builder has made %.60s", command.text(0));
    if (body->hasLinks() && firstMassOf(model, *body) < 0)
        return command.refuse("%.60s has lost masses since it was built", command.text(0));
    Body tuned = *body;
    tuned.freq = command.number(1);
    tuned.decay = command.number(2, body->decay);
    tuned.damping = command.number(3, body->damping);
    if (!refuseTone(command, tuned)) retune(model, *body = tuned);
    return true;
}

/// Moves the middle of their homes to a place, and scales them about it until those are `size` wide.
inline bool placeCommand(const Command& command) {
    const Model& model = command.model;
    const int dimensions = model.dimensions(), name = model.names.find(command.text(0));
    if (!hasForm(command, 1, 1, dimensions + 1))
        return command.refuse("needs a name and %d coordinates, and may have a size", dimensions);
    if (countOf(model.mass.name, model.masses(), name) == 0)
        return command.refuse("no mass is named %.60s", command.text(0));
    if (!(command.number(1 + dimensions, 1) > 0)) return command.refuse("the size must be above 0");
    float scale = 1;
    for (int axis = 0; axis < dimensions; ++axis) {
        float *home = model.mass.home[axis], *position = model.mass.position[axis];
        float lowest = HUGE_VALF, highest = -HUGE_VALF;
        for (int i = 0; i < model.masses(); ++i) {
            if (model.mass.name[i] != name) continue;
            lowest = std::min(lowest, home[i]);
            highest = std::max(highest, home[i]);
        }
        if (axis == 0 && highest > lowest && command.isNumber(1 + dimensions))
            scale = command.number(1 + dimensions) / (highest - lowest);
        const float middle = (lowest + highest) / 2, target = command.number(1 + axis, middle);
        for (int i = 0; i < model.masses(); ++i) {
            if (model.mass.name[i] != name) continue;
            const float shift = position[i] - home[i];
            home[i] = target + (home[i] - middle) * scale;
            position[i] = home[i] + shift * scale;
            model.mass.speed[axis][i] *= scale;
        }
    }
    for (int i = 0; i < model.links(); ++i) {
        const int ends =
            (model.mass.name[model.end(i, 0)] == name) + (model.mass.name[model.end(i, 1)] == name);
        if (ends == 2 && model.link.kind[i] != LinkKind::Hinge) model.link.rest[i] *= scale;
        if (ends > 0) model.link.previous[i] = model.length(i);
    }
    if (Contact* contact = findContact(model, name, name)) contact->distance *= scale;
    model.changedConstants();
    return true;
}

inline bool contactCommand(const Command& command) {
    const Model& model = command.model;
    const float distance = command.number(2);
    if (!hasForm(command, 2, distance == 0 ? 1 : 2, 3) || distance < 0)
        return command.refuse("needs two names, a distance and a frequency, and may have a damping");
    const int a = model.names.find(command.text(0)), b = model.names.find(command.text(1));
    for (const int which : {0, 1}) {
        if (countOf(model.mass.name, model.masses(), which == 0 ? a : b) == 0)
            return command.refuse("no mass is named %.60s", command.text(which));
    }
    if (distance == 0) return forgetContact(model, a, b), true;
    const Body body{Form::Contact, a, b, 0, 0, command.number(3), 1, command.number(4, 0.5f), {}};
    if (refuseTone(command, body)) return true;
    Body* const cloud = a == b ? findBody(model, a) : nullptr;
    const bool isCloud = cloud && cloud->form == Form::Cloud, isNew = !findContact(model, a, b);
    if (isNew && (model.contacts.room() == 0 || (!isCloud && model.bodies.room() == 0)))
        return command.refuse("a network holds at most %d bodies and contacts", Model::kMostBodies);
    if (isCloud) {
        cloud->freq = body.freq;
        cloud->damping = body.damping;
    }
    forgetContact(model, a, b);
    if (!isCloud) model.bodies.add(recordOf(body));
    model.contacts.add({{a, b}, distance, 0, 0});
    tune(model, body);
    return true;
}

/// What was given in hertz and seconds keeps its meaning. Other masses and links keep their constants.
inline bool rateCommand(const Command& command) {
    const Model& model = command.model;
    Model::Header& header = model.header();
    const float rate = command.number(0);
    if (!hasForm(command, 0, 1, 1) || rate < 0.001f || rate > kMostRate)
        return command.refuse("needs the steps in a second, from 0.001 to %.0f", kMostRate);
    if (rate == header.rate) return true;
    const float ratio = header.rate > 0 && header.rate <= kMostRate ? header.rate / rate : 1;
    header.rate = rate;
    for (float& gravity : header.gravity) gravity *= ratio * ratio;
    for (Model::Record& record : model.bodies) {
        Body body = bodyIn(record);
        if (!body.isSound()) continue;
        if (!isTunable(body, rate)) {
            body.freq = static_cast<float>(0.999 * highestFreq(body, rate));
            command.refuse("at %g steps a second, %.60s reaches only %.4g Hz", rate,
                           model.names.text(body.name), body.freq);
        }
        retune(model, body);
        if (body.form == Form::Contact) continue;
        for (int i = 0; i < model.masses(); ++i) {
            for (int axis = 0; axis < model.dimensions() && model.mass.name[i] == body.name; ++axis)
                model.mass.speed[axis][i] *= ratio;
        }
        for (Route& route : model.inputs) {
            if (route.kind == Route::Force && model.hasMass(route.mass) &&
                model.mass.name[route.mass] == body.name)
                route.gain *= ratio * ratio;
        }
    }
    model.changedConstants();
    return true;
}

inline bool gravityCommand(const Command& command) {
    const Model& model = command.model;
    if (!hasForm(command, 0, model.dimensions(), model.dimensions()))
        return command.refuse("needs one acceleration for each axis: %.*s", 2 * model.dimensions() - 1,
                              "X Y Z");
    const float rate = model.header().rate;
    for (int axis = 0; axis < model.dimensions(); ++axis)
        model.header().gravity[axis] = command.number(axis) / (rate * rate);
    model.changedConstants();
    return true;
}

inline bool builderCommands(const Command& command) {
    if (command.selector == "tune") return tuneCommand(command);
    if (command.selector == "place") return placeCommand(command);
    if (command.selector == "contact") return contactCommand(command);
    if (command.selector == "rate") return rateCommand(command);
    if (command.selector == "gravity") return gravityCommand(command);
    const Form form = formNamed(command.selector);
    return form != Form::None && build(command, form);
}

}  // namespace wellenwerk::networks::play
