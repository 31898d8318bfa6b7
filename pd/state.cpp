#include "state.hpp"

#include <algorithm>
#include <stdexcept>
#include <string_view>

#include "arguments.hpp"

namespace wellenwerk::pd {
namespace {

void send(t_pd* to, const Setting& setting) {
    std::vector<t_atom> atoms(setting.words.begin(), setting.words.end());
    if (to) pd_typedmess(to, gensym(setting.name.c_str()), static_cast<int>(atoms.size()), atoms.data());
}

t_symbol* receiverIn(const t_atom& atom) {
    t_symbol* name = readName(atom);
    if (!name->s_thing) throw std::runtime_error(std::string("there is no receiver '") + name->s_name + "'");
    return name;
}

Setting settingIn(const State& state, const t_atom& atom) {
    const std::string wanted = readName(atom)->s_name;
    for (const Setting& setting : state) {
        if (lowerCase(setting.name) == lowerCase(wanted)) return setting;
    }
    throw std::runtime_error("has no parameter '" + wanted + "'; 'dump NAME' sends them all");
}

/// Pd counts $0 from 1000, and gives a patch another each time it opens.
bool mayHoldDollarZero(const t_atom& atom) {
    if (atom.a_type != A_SYMBOL) return false;
    const std::string_view name = atom.a_w.w_symbol->s_name;
    const auto isDigit = [](char letter, int) { return letter >= '0' && letter <= '9'; };
    return std::search_n(name.begin(), name.end(), 4, 0, isDigit) != name.end();
}

bool areSame(const Setting& one, const Setting& other) {
    const auto isSame = [](const t_atom& a, const t_atom& b) { return readName(a) == readName(b); };
    return one.name == other.name &&
           std::equal(one.words.begin(), one.words.end(), other.words.begin(), other.words.end(), isSame);
}

}  // namespace

StateMessages::StateMessages(t_object* object, std::function<State()> state, std::function<void()> silence)
    : object_(object),
      state_(std::move(state)),
      silence_(std::move(silence)),
      first_(std::make_shared<State>(state_())) {}

bool StateMessages::includes(const t_symbol* selector) noexcept {
    const std::string_view name = selector->s_name;
    return name == "dump" || name == "get" || name == "reset";
}

void StateMessages::receive(const std::string& message, Atoms atoms) const {
    if (message == "dump") {
        if (atoms.size() != 1) throw std::runtime_error("use: dump RECEIVER");
        dump(receiverIn(atoms[0]));
    } else if (message == "get") {
        if (atoms.size() != 2) throw std::runtime_error("use: get PARAMETER RECEIVER");
        const Setting setting = settingIn(state_(), atoms[0]);
        send(receiverIn(atoms[1])->s_thing, setting);
    } else if (atoms.empty()) {
        reset();
    } else {
        if (atoms.size() != 1) throw std::runtime_error("use: reset, or reset PARAMETER");
        send(&object_->ob_pd, settingIn(*first_, atoms[0]));
    }
}

void StateMessages::dump(t_symbol* receiver) const {
    State state = state_();
    for (Setting& setting : state) {
        const auto isThis = [&](const Setting& first) { return areSame(first, setting); };
        if (std::any_of(setting.words.begin(), setting.words.end(), mayHoldDollarZero) &&
            std::any_of(first_->begin(), first_->end(), isThis))
            setting = {"reset", {setting.name}};
    }
    for (const Setting& setting : state) send(receiver->s_thing, setting);
}

void StateMessages::reset() const {
    const std::weak_ptr<const State> life = first_;
    for (const Setting& setting : State(*first_)) {
        send(&object_->ob_pd, setting);
        if (life.expired()) return;
    }
    if (silence_) silence_();
}

}  // namespace wellenwerk::pd
