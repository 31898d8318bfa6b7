#include "wiring.hpp"

#include <algorithm>
#include <cstring>
#include <string_view>
#include <utility>

namespace wellenwerk::pd {
namespace {

bool isCalled(const Param& param, std::string_view name) {
    return param.kind == Kind::Audio && param.name == name;
}

bool hasChannelsFlag(Atoms arguments) {
    return std::any_of(arguments.begin(), arguments.end(), [](const t_atom& atom) {
        return atom.a_type == A_SYMBOL && lowerCase(atom.a_w.w_symbol->s_name) == "-channels";
    });
}

/// Several voices would all record into its store, or all step it.
bool isSoleWriter(Span<const Param> params) {
    return std::any_of(params.begin(), params.end(),
                       [](const Param& param) { return param.isWritten && param.isRequired; });
}

}  // namespace

Wiring::Wiring(t_object& header, Cords cords, Instance& instance)
    : instance_(instance), params_(instance.blueprint().params), cords_(std::move(cords)) {
    for (const int id : inletOrder(params_)) {
        const Param& param = params_[id];
        if (cords_.areJoined() && isCalled(param, "right")) continue;
        const bool isWhole = cords_.areJoined() && (param.isList || isCalled(param, "left"));
        followsCord_ |= isWhole && param.isList && !hasChannelsFlag(cords_.otherArguments());
        const int count = cords_.count(instance.blueprint().inputCount(instance.setup(), id));
        for (int channel = 0; channel < count; ++channel) {
            const auto inlet = static_cast<int>(inlets_.size());
            inlets_.push_back({id, isWhole ? kWhole : channel});
            if (inlet > 0) signalinlet_new(&header, 0);
            if (channel == 0) instance.moveValue(id, inletNumber(&header, inlet));
        }
    }
    for (const int channels : outputLists()) {
        for (int i = 0; i < cords_.count(channels); ++i) outlet_new(&header, &s_signal);
    }
}

int Wiring::channelsOf(const Inlet& inlet) const noexcept {
    if (inlet.channel != kWhole) return 1;
    return params_[inlet.id].isList ? instance_.setup().count(inlet.id) : 2;
}

/// The channels of each list of outputs. A single output is a list of one.
std::vector<int> Wiring::outputLists() const {
    const Blueprint& blueprint = instance_.blueprint();
    // The table names each of the twelve chroma, but they are one list.
    if (std::string_view(blueprint.name) == "PassageChroma")
        return {blueprint.outputCount(instance_.setup())};
    std::vector<int> lists;
    for (const Output& output : blueprint.outputs)
        lists.push_back(blueprint.outputCount(instance_.setup(), output));
    return lists;
}

void Wiring::connect(t_signal** signals) {
    frames_ = signals[0]->s_n;
    // Pd sorts its graph between taking one cord away and drawing the next. So a voice goes only once it has
    // missed a block.
    instance_.setVoices(keptVoices_);
    const std::string fault = fitWidths(signals);
    keptVoices_ = std::max(keptVoices_, voices_);
    instance_.setVoices(keptVoices_);
    instance_.prepare(signals[0]->s_sr);
    connectOutputs(signals + inlets_.size());
    connectInputs(signals);
    cords_.tell(fault);
}

/// Finds the number of voices, and the channels of a list. Returns what the user must be told.
std::string Wiring::fitWidths(t_signal** signals) {
    std::string fault;
    voices_ = 1;
    for (const Inlet& inlet : inlets_) {
        const Param& param = params_[inlet.id];
        const int width = multichannel::channelsOf(**signals++);
        const bool follows = followsCord_ && param.isList;
        // An inlet without a cord has one channel too, which is not enough for every list.
        if (follows && width >= static_cast<int>(param.min))
            instance_.setChannels(inlet.id, std::min(width, static_cast<int>(param.max)));
        if (width <= channelsOf(inlet)) continue;
        if (inlet.channel == kWhole) {
            const char* cause = param.isList && !follows ? "-channels says so" : Cords::kIsFull;
            fault = Cords::surplus(width, channelsOf(inlet), cause);
        } else if (param.isList && (instance_.setup().count(inlet.id) > 1 || isSoleWriter(params_))) {
            fault = Cords::surplus(width, 1, Cords::kNeedsFlag);
        } else if (isSoleWriter(params_)) {
            fault = Cords::surplus(width, 1, "several voices cannot write one store");
        } else {
            if (width > kMaxVoices) fault = Cords::surplus(width, kMaxVoices, "it has no more voices");
            voices_ = std::max(voices_, std::min(width, kMaxVoices));
        }
    }
    return fault;
}

void Wiring::connectInputs(t_signal** signals) {
    firstInput_.clear();
    inputs_.clear();
    controls_.clear();
    for (int voice = 0; voice < voices_; ++voice) {
        const auto first = static_cast<int>(inputs_.size());
        for (int id = 0; id < params_.size(); ++id) {
            if (voice == 0) firstInput_.push_back(static_cast<int>(inputs_.size()));
            inputs_.resize(inputs_.size() + instance_.blueprint().inputCount(instance_.setup(), id),
                           {&instance_.value(id), 0});
        }
        inputCount_ = static_cast<int>(inputs_.size()) - first;
        t_signal** cord = signals;
        for (const Inlet& inlet : inlets_) {
            const int input = first + firstInput_[inlet.id];
            if (inlet.channel == kWhole) {
                for (int i = 0; i < channelsOf(inlet); ++i)
                    inputs_[input + i] = {Cords::channel(**cord, i), 1};
            } else {
                const bool isOfSeveral = params_[inlet.id].isList && instance_.setup().count(inlet.id) > 1;
                inputs_[input + inlet.channel] = {Cords::channel(**cord, isOfSeveral ? 0 : voice), 1};
            }
            if (params_[inlet.id].kind != Kind::Audio) controls_.push_back({input, 0, inputs_[input].data});
            ++cord;
        }
    }
}

void Wiring::connectOutputs(t_signal** outlets) {
    outputCount_ = instance_.blueprint().outputCount(instance_.setup());
    outputs_.resize(static_cast<std::size_t>(voices_) * outputCount_);
    t_sample** output = outputs_.data();
    for (const int channels : outputLists()) {
        outlets = cords_.open(outlets, channels, output, voices_, outputCount_);
        output += channels;
    }
    destinations_.clear();
    if (voices_ == 1) return;
    destinations_ = outputs_;
    held_.resize(outputs_.size() * frames_);
    for (std::size_t i = 0; i < outputs_.size(); ++i) outputs_[i] = &held_[i * frames_];
}

/// Pd fills an inlet that has no connection with its last number. As a constant, it costs the Runner
/// nothing. The number is copied, since an outlet may share the inlet's memory.
void Wiring::beginBlock() noexcept {
    const std::size_t bytes = static_cast<std::size_t>(frames_ - 1) * sizeof(t_sample);
    for (Control& control : controls_) {
        control.constant = control.signal[0];
        const bool isStill = control.constant == control.signal[frames_ - 1] &&
                             std::memcmp(control.signal, control.signal + 1, bytes) == 0;
        inputs_[control.input] = {isStill ? &control.constant : control.signal, isStill ? 0 : 1};
    }
}

void Wiring::endBlock() noexcept {
    keptVoices_ = voices_;
    for (std::size_t i = 0; i < destinations_.size(); ++i)
        std::copy_n(outputs_[i], frames_, destinations_[i]);
}

}  // namespace wellenwerk::pd
