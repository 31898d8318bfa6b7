// [mass_net~], [mass_net2d~] and [mass_net3d~]: a network that steps with the signal.
#include "../adapter.hpp"
#include "../arguments.hpp"
#include "../cords.hpp"
#include "networks_run.hpp"
#include "owned_net.hpp"
#include "wellenwerk/support/runner.hpp"

namespace wellenwerk::pd {
namespace {

using networks::Shape;
using Table = networks::RunTable;

/// The parameter that is both a message and a flag of this name, or -1.
int findControl(const std::string& name) {
    const int id = findParam(Table::params, name);
    return id >= 0 && Table::params[id].kind == Kind::Signal ? id : -1;
}

/// Creation arguments: [-m] INLETS OUTLETS OVERSAMPLING MASSES LINKS INPUT_ROUTES OUTPUT_ROUTES, and flags.
struct Layout {
    std::array<t_float, Table::params.size()> values{};
    NetArguments rest;
    int inputs = rest.size(0, 1, Table::kMostChannels, "inputs");
    int outputs = rest.size(1, 1, Table::kMostChannels, "outputs");
    int oversampling = rest.size(2, 1, Table::kMostOversampling, "steps in a sample");

    Layout(const Owner& owner, Atoms atoms) : rest(takeFlags(owner, atoms)) {}

    /// PMPD gives each kind of link and of route the whole count.
    Shape shape(int dimensions) const {
        const auto shared = [&](int place, int usual, int kinds, int most, const char* what) {
            return std::min(kinds * rest.size(place, usual, most, what), most);
        };
        return {dimensions,
                networks::Dialect::Signal,
                rest.size(3, 10000, Shape::kMostMasses, "masses"),
                shared(4, 10000, 2, Shape::kMostLinks, "links"),
                shared(5, 1000, 2 * dimensions, Shape::kMostRoutes, "routes of inputs"),
                shared(6, 1000, 2 * dimensions + (dimensions > 1), Shape::kMostRoutes, "routes of outputs")};
    }

private:
    NetArguments takeFlags(const Owner& owner, Atoms atoms) {
        for (std::size_t id = 0; id < values.size(); ++id) values[id] = Table::params[id].initial;
        std::vector<t_atom> others;
        for (int i = 0; i < atoms.size(); ++i) {
            const std::string word = readName(atoms[i])->s_name;
            if (const int id = word[0] == '-' ? findControl(word.substr(1)) : -1; id >= 0) {
                const int count = i + 1 < atoms.size() && atoms[i + 1].a_type == A_FLOAT ? 1 : 0;
                values[id] = readValue(owner, Table::params[id], {&atoms[i] + 1, count}).value_or(values[id]);
                i += count;
            } else {
                others.push_back(atoms[i]);
            }
        }
        return {owner, {others.data(), static_cast<int>(others.size())}};
    }
};

class SignalNet;
using SignalNetBox = Box<SignalNet, int>;

class SignalNet {
public:
    SignalNet(SignalNetBox& box, Owner owner, int dimensions, Atoms atoms)
        : owner_(std::move(owner)),
          cords_(owner_, atoms, "-m"),
          layout_(owner_, cords_.otherArguments()),
          sampleRate_(sys_getsr()),
          net_(owner_, layout_.shape(dimensions), stepRate(), layout_.rest.name),
          outputs_(layout_.outputs) {
        for (int id = 0; id < static_cast<int>(Table::params.size()); ++id) {
            inputs_.resize(inputs_.size() + (id == Table::In ? layout_.inputs : 1), {&layout_.values[id], 0});
        }
        makeRunner();
        for (int i = 1; i < cords_.count(layout_.inputs); ++i) signalinlet_new(&box.header, 0);
        for (int i = 0; i < cords_.count(layout_.outputs); ++i) outlet_new(&box.header, &s_signal);
        net_.answerAt(outlet_new(&box.header, nullptr));
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string_view name = selector->s_name;
        if (name == "speed" || name == "glide") {
            const int id = findControl(selector->s_name);
            layout_.values[id] = readValue(owner_, Table::params[id], atoms).value_or(layout_.values[id]);
        } else if (hasChannelFor(name, atoms)) {
            net_.receive(selector, atoms);
        }
    }

    State state() const {
        State state = net_.state();
        for (const char* name : {"speed", "glide"})
            state.push_back({name, {layout_.values[findControl(name)]}});
        return state;
    }
    static bool keeps(const std::string& message, Atoms atoms) { return OwnedNet::keeps(message, atoms); }

    static void dsp(SignalNetBox* box, t_signal** signals) {
        SignalNet& self = *box->object;
        const Layout& layout = self.layout_;
        const bool areJoined = self.cords_.areJoined();
        self.frames_ = signals[0]->s_n;
        for (int i = 0; i < layout.inputs; ++i)
            self.inputs_[Table::In + i] = {Cords::channel(*signals[areJoined ? 0 : i], areJoined ? i : 0), 1};
        self.cords_.open(signals + self.cords_.count(layout.inputs), layout.outputs, self.outputs_.data());
        self.cords_.tell(Cords::surplusOfList(signals, layout.inputs, areJoined));
        self.follow(signals[0]->s_sr);
        dsp_add(perform, 1, &self);
    }

private:
    float stepRate() const noexcept { return static_cast<float>(sampleRate_ * layout_.oversampling); }

    /// False for a route to a channel that is missing, and the user is told.
    bool hasChannelFor(std::string_view name, Atoms atoms) const {
        const auto begins = [&](std::string_view start) { return name.substr(0, start.size()) == start; };
        const bool isInput = begins("inPos") || begins("inForce") || name == "drive";
        if (!isInput && !begins("outPos") && !begins("outSpeed") && name != "pickup") return true;
        const int place = name == "drive" || name == "pickup" ? 1 : 0;
        const int count = isInput ? layout_.inputs : layout_.outputs;
        if (place >= atoms.size() || !(atom_getfloat(&atoms[place]) >= static_cast<t_float>(count)))
            return true;
        owner_.complain(std::string(name) + ": there is no " + (isInput ? "input " : "output ") +
                        readName(atoms[place])->s_name + "; the last is " + std::to_string(count - 1));
        return false;
    }

    void makeRunner() {
        Setup setup = Setup::defaults(Table::params, sampleRate_);
        setup.set(Table::params, Table::In, static_cast<float>(layout_.inputs));
        setup.set(Table::params, Table::NumChannels, static_cast<float>(layout_.outputs));
        Bytes memory(Runner::memoryFor(networks::runBlueprint(), setup));
        if (!memory.data()) throw std::bad_alloc();
        runner_ = Runner::create(memory.data(), networks::runBlueprint(), setup);
        memory_ = std::move(memory);
    }

    /// A step rate that a message has set stays.
    void follow(double sampleRate) {
        if (sampleRate == sampleRate_) return;
        const bool isOwn = net_.model().header().rate == stepRate();
        sampleRate_ = sampleRate;
        makeRunner();
        t_atom rate;
        SETFLOAT(&rate, stepRate());
        if (isOwn) net_.receive(gensym("rate"), {&rate, 1});
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<SignalNet*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        const Storage storage = self.net_.storage();
        static_assert(Table::Net == 0, "it is the only storage that the Runner looks at");
        if (const Fault fault = self.runner_->run(HostBlock<t_sample>{self.frames_, 0, 0, self.inputs_.data(),
                                                                      &storage, self.outputs_.data()})) {
            self.fault_ = fault;
            self.faultClock_.delay(0);
        }
        return arguments + 2;
    }

    void reportFault() { owner_.complain(fault_.text().data()); }

    Owner owner_;
    Cords cords_;
    Layout layout_;
    double sampleRate_;
    OwnedNet net_;
    std::vector<Stream<t_sample>> inputs_;
    std::vector<t_sample*> outputs_;
    int frames_ = 0;
    Bytes memory_;
    Runner* runner_ = nullptr;
    Fault fault_;
    Clock faultClock_ = Clock::of<&SignalNet::reportFault>(this);
};

}  // namespace

void defineSignalNets() {
    static constexpr int kDimensions[]{1, 2, 3};
    constexpr const char* kNames[]{"mass_net~", "mass_net2d~", "mass_net3d~"};
    for (int i = 0; i < 3; ++i) {
        class_domainsignalin(SignalNetBox::defineWithSound(kNames[i], kDimensions[i]),
                             offsetof(SignalNetBox, mainInlet));
    }
}

}  // namespace wellenwerk::pd
