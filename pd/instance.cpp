#include "instance.hpp"

#include "this_pd.hpp"

namespace wellenwerk::pd {

Instance::Instance(Owner owner, const Blueprint& blueprint, Atoms arguments, int maxMessages)
    : owner_(std::move(owner)),
      blueprint_(blueprint),
      params_(blueprint.params),
      maxMessages_(maxMessages),
      setup_(Setup::defaults(params_, 0)),
      ownValues_(params_.size()),
      storages_(params_.size()) {
    setVoices(1);
    for (int id = 0; id < params_.size(); ++id) {
        const Param& param = params_[id];
        ownValues_[id] = param.kind == Kind::Audio ? 0 : param.initial;
        values_.push_back(&ownValues_[id]);
        references_.emplace_back(param.holds);
        if (mainStorage_ < 0 && param.kind == Kind::Storage && param.holds != Holds::Table) mainStorage_ = id;
    }
    readArguments(arguments);
}

void Instance::readArguments(Atoms atoms) {
    // A further name is the value of the first choice, as in [waveset_get_feature~ NAME rms].
    const auto* choice = std::find_if(params_.begin(), params_.end(),
                                      [](const Param& param) { return !param.choices.empty(); });
    const bool isSound = mainStorage_ >= 0 && params_[mainStorage_].holds == Holds::Sound;
    const bool hasChoice =
        choice != params_.end() && std::any_of(atoms.begin(), atoms.end(), [&](auto& atom) {
            return findChoice(*choice, readName(atom)).has_value();
        });
    const Arguments arguments(owner_, atoms, isSound ? INT_MAX : mainStorage_ < 0 ? 0 : 1 + hasChoice);
    std::vector<t_symbol*> names = arguments.names;
    if (mainStorage_ >= 0 && !names.empty()) {
        const auto end = isSound ? names.end() : names.begin() + 1;
        const int channels = findParam(params_, "numChannels");
        if (isSound && channels >= 0 &&
            checkSize(owner_, params_[channels], static_cast<double>(names.size())))
            setup_.set(params_, channels, static_cast<float>(names.size()));
        refer(mainStorage_, {names.begin(), end});
        names.erase(names.begin(), end);
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (i > 0 || choice == params_.end()) {
            owner_.complain(std::string("has no use for the argument '") + names[i]->s_name + "'");
            continue;
        }
        t_atom atom;
        SETSYMBOL(&atom, names[i]);
        setParam(static_cast<int>(choice - params_.begin()), Atoms(&atom, 1), true);
    }
    for (const Arguments::Flag& flag : arguments.flags) {
        const int id = findPdParam(params_, flag.name->s_name);
        if (id >= 0) {
            setParam(id, flag.value, true);
        } else {
            receive(flag.name, flag.value);
        }
    }
}

void Instance::moveValue(int id, t_float* place) noexcept {
    *place = *values_[id];
    values_[id] = place;
}

void Instance::receive(t_symbol* selector, Atoms atoms) {
    const std::string name = selector->s_name;
    const bool playsArrays = mainStorage_ >= 0 && params_[mainStorage_].holds == Holds::Sound;
    if (name == "print") return owner_.leaveOut(name, atoms, 0), print();
    if (name == "set" && mainStorage_ >= 0) return setStorage(mainStorage_, atoms);
    if (name == "arrayrate" && playsArrays) {
        static constexpr Param kArrayRate = param::signal("arrayRate", 0, 0, kHuge, "Hz", "");
        const auto rate = readValue(owner_, kArrayRate, atoms);
        if (rate) arrayRate_ = std::isfinite(*rate) ? kArrayRate.accept(static_cast<float>(*rate)) : 0;
        return;
    }
    const int id = findPdParam(params_, name);
    if (id < 0) return owner_.complain("has no parameter '" + name + "'; 'print' lists them");
    setParam(id, atoms, false);
}

bool Instance::setAll(const char* message, Span<const int> ids, Atoms atoms) {
    std::vector<t_float> numbers(ids.size());
    const int count = std::min(ids.size(), atoms.size());
    for (int i = 0; i < count; ++i) {
        const auto number = readValue(owner_, params_[ids[i]], Atoms(&atoms[i], 1));
        if (!number) return false;
        numbers[i] = *number;
    }
    for (int i = 0; i < count; ++i) value(ids[i]) = numbers[i];
    if (atoms.size() > count) owner_.leaveOut(message, atoms, count);
    return true;
}

void Instance::setParam(int id, Atoms atoms, bool isCreating) {
    const Param& param = params_[id];
    if (param.kind == Kind::Storage) return setStorage(id, atoms);
    const auto number = readValue(owner_, param, atoms);
    if (!number) return;
    if (param.kind != Kind::Fixed && !param.isList) {
        value(id) = *number;
    } else if (!checkSize(owner_, param, *number)) {
        return;
    } else if (isCreating) {
        setup_.set(params_, id, static_cast<float>(*number));
    } else {
        setFixed(id, *number);
    }
}

void Instance::setFixed(int id, t_float wanted) {
    Setup setup = setup_;
    setup.set(params_, id, static_cast<float>(wanted));
    if (setup[id] == setup_[id]) return;
    if (params_[id].isList || blueprint_.outputCount(setup) != blueprint_.outputCount(setup_)) {
        const std::string name = pdName(params_[id]);
        return owner_.complain(name + " fixes the inlets and outlets; give -" + name + " at creation");
    }
    if (!isPrepared_ || rebuild(setup)) setup_ = setup;
}

void Instance::setStorage(int id, Atoms atoms) {
    std::vector<t_symbol*> names;
    for (const t_atom& atom : atoms) names.push_back(readName(atom));
    if (params_[id].holds != Holds::Sound && names.size() > 1)
        return owner_.complain("takes one name at a time");
    refer(id, std::move(names));
    for (const Voice& voice : voices_) {
        if (voice.runner) voice.runner->forgetFaults();
    }
}

void Instance::refer(int id, std::vector<t_symbol*> names) {
    if (std::count(named_.begin(), named_.end(), id) == 0) named_.push_back(id);
    references_[id].setNames(std::move(names));
}

void Instance::lend(const Storage& sound) {
    lent_ = sound;
    if (std::count(named_.begin(), named_.end(), mainStorage_) == 0) named_.push_back(mainStorage_);
    if (isPrepared_) rebuild(setup_);
}

void Instance::prepare(double sampleRate) {
    if (isPrepared_ && sampleRate == setup_.sampleRate) return;
    isPrepared_ = true;
    setup_.sampleRate = sampleRate;
    rebuild(setup_);
}

void Instance::setVoices(int count) {
    const std::size_t before = voices_.size();
    voices_.resize(count);
    for (std::size_t i = before; i < voices_.size(); ++i) voices_[i].seed = ++thisPd().lastSeed;
    if (isPrepared_ && before < voices_.size()) rebuild(setup_, before);
}

void Instance::setChannels(int id, int count) {
    if (setup_.count(id) == count) return;
    Setup setup = setup_;
    setup.set(params_, id, static_cast<float>(count));
    if (!isPrepared_ || rebuild(setup)) setup_ = setup;
}

/// On failure the old processors play on.
bool Instance::rebuild(const Setup& setup, std::size_t first) {
    const std::size_t bytes = Runner::memoryFor(blueprint_, setup, maxMessages_);
    std::vector<Bytes> memories(voices_.size() - first);
    for (Bytes& memory : memories) {
        memory = Bytes(bytes);
        if (memory.data()) continue;
        owner_.complain("out of memory (it needs " + std::to_string(bytes * memories.size() / 1024 + 1) +
                        " KB)");
        return false;
    }
    for (Bytes& memory : memories) {
        Voice& voice = voices_[first++];
        Setup own = setup;
        own.seed = voice.seed;
        Runner* runner = Runner::create(memory.data(), blueprint_, own, maxMessages_);
        if (voice.runner) runner->succeed(*voice.runner);
        voice.runner = runner;
        voice.memory = std::move(memory);
    }
    return true;
}

void Instance::run(HostBlock<t_sample>&& block, int voice) noexcept {
    Runner* const runner = voices_[voice].runner;
    if (!runner) {
        for (int i = 0; i < blueprint_.outputCount(setup_); ++i)
            std::fill_n(block.outputs[i], block.frames, 0);
        return;
    }
    const bool readsBasin = mainStorage_ >= 0 && params_[mainStorage_].holds == Holds::Basin;
    const void* const basin = readsBasin ? storages_[mainStorage_].data : nullptr;
    for (const int id : named_) {
        // Built in place: a copy of a fresh struct stalls the processor.
        new (&storages_[id]) Storage(references_[id].view(arrayRate_ > 0 ? arrayRate_ : sys_getsr()));
    }
    // A basin that was reset or resized is suddenly still.
    if (basin && storages_[mainStorage_].data && storages_[mainStorage_].data != basin) {
        for (const Voice& each : voices_) {
            if (each.runner) each.runner->succeed(*each.runner);
        }
    }
    if (!lent_.empty()) storages_[mainStorage_] = lent_;
    block.storages = storages_.data();
    if (const Fault fault = runner->run(block)) {
        fault_ = fault;
        faultClock_.delay(0);
    }
    events_.raise(runner->raised());
}

void Instance::reportFault() {
    const std::string subject = fault_.storage >= 0 ? references_[fault_.storage].subject() + " " : "";
    owner_.complain(subject + fault_.text().data());
}

State Instance::state() const {
    State state;
    for (int id = 0; id < params_.size(); ++id) {
        const Param& param = params_[id];
        if ((param.kind == Kind::Audio && !param.isList) || std::string_view(param.name) == kDoneAction)
            continue;
        if (param.kind == Kind::Storage) {
            const std::vector<t_symbol*>& names = references_[id].symbols();
            state.push_back({id == mainStorage_ ? "set" : pdName(param), {names.begin(), names.end()}});
            if (id == mainStorage_ && param.holds == Holds::Sound)
                state.push_back({"arrayrate", {arrayRate_}});
        } else {
            const bool isFixed = param.kind == Kind::Fixed || param.isList;
            state.push_back({pdName(param), {wordFor(param, isFixed ? setup_[id] : *values_[id])}});
        }
    }
    return state;
}

void Instance::silence() {
    for (int id = 0; id < params_.size(); ++id) {
        if (params_[id].kind == Kind::Audio) value(id) = 0;
    }
    if (isPrepared_) rebuild(setup_);
}

void Instance::print() {
    post("%s:", owner_.name.c_str());
    for (int id = 0; id < params_.size(); ++id) {
        const Param& param = params_[id];
        if (param.kind == Kind::Audio && !param.isList) continue;
        if (std::string_view(param.name) == kDoneAction) continue;
        const bool isFixed = param.kind == Kind::Fixed || param.isList;
        const std::string text = param.kind == Kind::Storage
                                     ? references_[id].names()
                                     : describe(param, isFixed ? setup_[id] : value(id));
        post("  %s %s", id == mainStorage_ ? "set" : pdName(param).c_str(), text.c_str());
        if (id == mainStorage_ && param.holds == Holds::Sound) {
            post("  arrayrate %g Hz", arrayRate_ > 0 ? arrayRate_ : sys_getsr());
        }
    }
}

}  // namespace wellenwerk::pd
