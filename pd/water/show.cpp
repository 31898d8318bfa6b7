// [water_show]: a basin or a network as a web page, whose touches play it.
#include "../adapter.hpp"
#include "../networks/owned_net.hpp"
#include "../patch_files.hpp"
#include "../reference.hpp"
#include "../words.hpp"
#include "show_link.hpp"
#include "show_settings.hpp"

namespace wellenwerk::pd {
namespace {

/// Without the number that $0 puts before it, which differs from one opening to the next.
std::string lastingName(const t_symbol* subject) {
    std::string name = subject ? subject->s_name : "";
    name.erase(0, name.find_first_not_of("0123456789"));
    name.erase(0, name.find_first_not_of("-_"));
    return name.empty() ? "water" : name;
}

class Show {
public:
    using ShowBox = Box<Show, const char*>;

    Show(ShowBox& box, Owner owner, const char*, Atoms atoms)
        : owner_(std::move(owner)), outlet_(outlet_new(&box.header, &s_anything)) {
        const Arguments arguments(owner_, atoms, 1);
        if (!arguments.names.empty()) subject_ = arguments.names[0];
        if (arguments.names.size() > 1)
            owner_.complain(std::string("takes one name, and leaves out '") + arguments.names[1]->s_name +
                            "'");
        std::string name = lastingName(subject_);
        for (const Arguments::Flag& flag : arguments.flags) {
            if (flag.name == gensym("name") && !flag.value.empty()) name = textAt(flag.value, 0);
        }
        settings_ = std::make_shared<show::Settings>(name);
        if (!settings_->trouble().empty()) owner_.complain(settings_->trouble());
        for (const Arguments::Flag& flag : arguments.flags) {
            if (flag.value.empty()) {
                owner_.complain(std::string("-") + flag.name->s_name + " needs a value");
            } else if (flag.name != gensym("name")) {
                set(flag.name->s_name, flag.value);
            }
        }
    }
    ~Show() {
        *isAlive_ = false;
        grip_.release(subject());
    }
    Show(const Show&) = delete;
    Show& operator=(const Show&) = delete;

    static void click(ShowBox* box, t_floatarg, t_floatarg, t_floatarg, t_floatarg, t_floatarg) {
        guard([box] { box->object->open(); }, box, "water_show");
    }

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == &s_bang) {
            open();
        } else if (selector == &s_float) {
            if (numberAt(atoms, 0) == 0) return silence();
            if (!link_) open();
        } else if (selector == gensym("set")) {
            grip_.release(subject());
            subject_ = readOneName(owner_, "set", atoms);
        } else {
            set(selector->s_name, atoms);
        }
    }

    State state() const {
        State state{naming("set", subject_)};
        for (const show::Key& key : show::kKeys) {
            std::vector<Word>& words = state.emplace_back(Setting{lowerCase(key.name), {}}).words;
            for (const settings::Value& item : settings_->get(key))
                std::visit([&](const auto& value) { words.emplace_back(value); }, item);
        }
        return state;
    }

    /// The next tick lifts the keys.
    void silence() {
        link_.reset();
        grip_.release(subject());
    }

private:
    /// Shorter than a block, so that it ticks between any two, whether or not DSP is on.
    static constexpr double kTickMilliseconds = 1;

    Storage subject() const noexcept {
        if (!subject_) return {};
        const Storage basin = findStore(Holds::Basin, subject_);
        return basin.empty() ? findNetwork(subject_) : basin;
    }

    void open() {
        if (!link_ || link_->hasFailed()) link_ = std::make_unique<show::Link>(settings_);
        link_->open();
        clock_.delay(0);
    }

    void set(const std::string& name, Atoms atoms) {
        const show::Key* key = show::Settings::find(name);
        if (!key) return owner_.complain("has no message '" + name + "'");
        show::Settings::Items items;
        for (const t_atom& atom : atoms) {
            if (atom.a_type == A_FLOAT) {
                items.emplace_back(double{atom.a_w.w_float});
            } else {
                const t_symbol* text = readName(atom);
                const bool isPath = key->type == show::Key::Path && *text->s_name;
                items.emplace_back(isPath ? files_.locate(text) : std::string(text->s_name));
            }
        }
        try {
            settings_->set(name, std::move(items));
        } catch (const std::runtime_error& error) {
            owner_.complain(error.what());
        }
    }

    /// The patch may answer anything by stopping the show, or by deleting this.
    void tick() {
        const std::shared_ptr<bool> isAlive = isAlive_;
        if (link_) {
            clock_.delay(kTickMilliseconds);
            link_->publish(subject(), clock_gettimesince(0) / 1000);
        }
        show::Event event;
        while (*isAlive && (link_ ? link_->play(subject(), grip_, event) : grip_.liftKey(event))) tell(event);
        for (show::Notice notice; *isAlive && link_ && link_->take(notice);) tell(notice);
    }

    void tell(const show::Event& event) const {
        const std::array<Word, 6> words{Word(event.id), Word(event.column), Word(event.row),
                                        Word(event.x),  Word(event.y),      Word(event.value)};
        std::array<t_atom, 6> atoms{};
        std::copy(words.begin(), words.end(), atoms.begin());
        const int first = event.isKey ? 0 : 3;
        outlet_anything(outlet_, gensym(event.isKey ? "key" : "stone"), 6 - first, atoms.data() + first);
    }

    void tell(const show::Notice& notice) {
        if (notice.type == show::Notice::Line) return post("%s: %s", owner_.name.c_str(), notice.text.data());
        if (notice.type == show::Notice::Addresses) {
            std::vector<Word> addresses;
            std::istringstream words(notice.text.data());
            for (std::string word; words >> word;) addresses.emplace_back(word);
            return say(outlet_, "address", addresses);
        }
        const bool isNamed = notice.type == show::Notice::Missing && subject_;
        owner_.complain(notice.text.data() +
                        (isNamed ? std::string(" under '") + subject_->s_name + "'" : ""));
        if (notice.type != show::Notice::Failure) return;
        silence();
        say(outlet_, "failed");
    }

    Owner owner_;
    t_outlet* outlet_;
    t_symbol* subject_ = nullptr;
    PatchFiles files_;
    std::shared_ptr<show::Settings> settings_;
    std::unique_ptr<show::Link> link_;
    show::Grip grip_;
    std::shared_ptr<bool> isAlive_ = std::make_shared<bool>(true);
    Clock clock_ = Clock::of<&Show::tick>(this);
};

}  // namespace

void defineShow() {
    static constexpr const char* kName = "water_show";
    class_addmethod(Show::ShowBox::define(kName, kName), method(Show::click), gensym("click"), A_FLOAT,
                    A_FLOAT, A_FLOAT, A_FLOAT, A_FLOAT, A_NULL);
}

}  // namespace wellenwerk::pd
