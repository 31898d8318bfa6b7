#include "owned_net.hpp"

#include <stdexcept>
#include <string_view>

#include "../array.hpp"
#include "../system/keeping.hpp"
#include "../system/pages.hpp"
#include "networks.hpp"
#include "wellenwerk/networks/saved_form.hpp"

namespace wellenwerk::pd {

static t_class* bindingClass = nullptr;

NetArguments::NetArguments(const Owner& owner, Atoms atoms) {
    for (int i = 0; i < atoms.size(); ++i) {
        t_symbol* word = atom_gensym(&atoms[i]);
        if (atoms[i].a_type == A_FLOAT) {
            numbers.push_back(atoms[i].a_w.w_float);
        } else if (std::string_view(word->s_name).find_first_not_of('-') == std::string_view::npos) {
            continue;  // PMPD's examples widen their boxes with a row of dashes
        } else if (word != gensym("-name")) {
            owner.complain(std::string("takes numbers and -name NAME, and leaves out '") + word->s_name +
                           "'");
        } else if (++i < atoms.size()) {
            name = atom_gensym(&atoms[i]);
        } else {
            owner.complain("-name needs a name");
        }
    }
}

int NetArguments::size(int place, int otherwise, int most, const char* what) const {
    if (place >= static_cast<int>(numbers.size()) || !(numbers[place] >= 1)) return otherwise;
    if (numbers[place] > static_cast<t_float>(most)) {
        throw std::length_error("a network holds at most " + std::to_string(most) + " " + what);
    }
    return static_cast<int>(numbers[place]);
}

/// What a message needs until it ends, even if its answer deletes the object.
class OwnedNet::Inner : public networks::Host {
public:
    Inner(Owner whose, const networks::Shape& shape, float rate)
        : owner(std::move(whose)),
          size(networks::Model::wordsFor(shape)),
          words(std::static_pointer_cast<float>(mapZeros(static_cast<std::size_t>(size) * sizeof(float)))),
          model(networks::Model::format(words.get(), shape, rate)) {}

    networks::Array array(const char* name) override {
        const Array found(gensym(name));
        return {found.words, found.size, sizeof(t_word) / sizeof(t_float), sizeof(t_float) == sizeof(double)};
    }
    void wroteArray(const char* name) override {
        if (const Array found(gensym(name)); found) garray_redraw(found.array);
    }

    void begin(const char* selector) override {
        selector_ = gensym(selector);
        answer_.clear();
    }
    void add(networks::Atom atom) override {
        t_atom* added = &answer_.emplace_back();
        if (atom.isText()) {
            SETSYMBOL(added, gensym(atom.text));
        } else {
            SETFLOAT(added, atom.number);
        }
    }
    void send() override {
        if (!outlet || quitting::isExiting) return;
        // The patch may ask again while it still reads this answer.
        std::vector<t_atom> sent;
        sent.swap(answer_);
        outlet_anything(outlet, selector_, static_cast<int>(sent.size()), sent.data());
        if (sent.capacity() > answer_.capacity()) sent.swap(answer_);
        networks::settle(model);  // it may also have made a step
    }

    void post(const char* line) override { ::post("%s", line); }
    void fault(const char* line) override { pd_error(owner.object, "%s: %s", owner.name.c_str(), line); }

    Owner owner;
    std::int64_t size;
    std::shared_ptr<float> words;
    networks::Model model;
    t_outlet* outlet = nullptr;

private:
    t_symbol* selector_ = nullptr;
    std::vector<t_atom> answer_;
};

void OwnedNet::define() {
    if (!bindingClass) bindingClass = plainClass("mass_net name");
    // An array or a receiver may have the same name.
    class_addanything(bindingClass, method(+[](Binding*, t_symbol*, int, t_atom*) {}));
}

OwnedNet::OwnedNet(const Owner& owner, const networks::Shape& shape, float rate, t_symbol* name)
    : inner_(std::make_shared<Inner>(owner, shape, rate)),
      name_(name),
      binding_{bindingClass, this},
      files_(owner, *this) {
    if (!name_) return;
    OwnedNet* elder = find(name_);
    if (!elder) {
        pd_bind(&binding_.header, name_);
        return;
    }
    owner.complain(std::string("the name '") + name_->s_name + "' is taken; the older network keeps it");
    while (elder->heir_) elder = elder->heir_;
    elder->heir_ = this;
}

OwnedNet::~OwnedNet() {
    inner_->outlet = nullptr;
    inner_->owner.object = nullptr;
    OwnedNet* elder = find(name_);
    if (elder == this) {
        pd_unbind(&binding_.header, name_);
        if (heir_) pd_bind(&heir_->binding_.header, name_);
        return;
    }
    while (elder && elder->heir_ != this) elder = elder->heir_;
    if (elder) elder->heir_ = heir_;
}

OwnedNet* OwnedNet::find(t_symbol* name) noexcept {
    auto* binding = name ? reinterpret_cast<Binding*>(pd_findbyclass(name, bindingClass)) : nullptr;
    return binding ? binding->net : nullptr;
}

const networks::Model& OwnedNet::model() const noexcept { return inner_->model; }

Storage OwnedNet::storage() const noexcept {
    return Storage::interleaved(inner_->words.get(), inner_->size, 1, model().header().rate);
}

networks::Host& OwnedNet::host() noexcept { return *inner_; }

void OwnedNet::answerAt(t_outlet* outlet) noexcept { inner_->outlet = outlet; }

void OwnedNet::answer(const char* selector, std::initializer_list<networks::Atom> atoms) {
    const std::shared_ptr<Inner> kept = inner_;
    kept->answer(selector, atoms);
}

void OwnedNet::receive(t_symbol* selector, Atoms atoms) {
    if (files_.receive(selector, atoms)) return;
    constexpr int kUsual = 32;  // only a longer message allocates
    std::array<networks::Atom, kUsual> few;
    std::vector<networks::Atom> many(atoms.size() > kUsual ? atoms.size() : 0);
    networks::Atom* given = many.empty() ? few.data() : many.data();
    for (int i = 0; i < atoms.size(); ++i) {
        given[i] = atoms[i].a_type == A_FLOAT ? networks::Atom(atoms[i].a_w.w_float)
                                              : networks::Atom(atom_gensym(&atoms[i])->s_name);
    }
    const std::shared_ptr<Inner> kept = inner_;
    networks::apply(kept->model, *kept, selector->s_name, {given, atoms.size()});
}

State OwnedNet::state() const {
    struct Collector : networks::Host {
        void begin(const char* selector) override { state.push_back({selector, {}}); }
        void add(networks::Atom atom) override {
            state.back().words.push_back(atom.isText() ? pd::Word(atom.text) : pd::Word(atom.number));
        }
        void fault(const char* line) override { throw std::logic_error(line); }
        State state{{"reset", {}}};
    } collector;
    networks::settle(model());
    networks::saved::describe(model(), collector);
    return std::move(collector.state);
}

bool OwnedNet::keeps(const std::string& message, Atoms atoms) {
    if (message != "get") return message == "reset";
    if (atoms.size() != 2) return true;
    const std::string asked = atom_gensym(&atoms[0])->s_name;
    return asked.rfind("masses", 0) == 0 || asked.rfind("links", 0) == 0;
}

Storage findNetwork(t_symbol* name) noexcept {
    const OwnedNet* net = OwnedNet::find(name);
    return net ? net->storage() : Storage::interleaved(nullptr, 0, 1, 0);
}

}  // namespace wellenwerk::pd
