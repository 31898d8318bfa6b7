// Which channel of which cord is which input or output of a processor, for each of its voices.
#pragma once

#include <string>
#include <vector>

#include "cords.hpp"
#include "instance.hpp"

namespace wellenwerk::pd {

inline constexpr int kMaxVoices = 256;

class Wiring {
public:
    /// Makes the signal inlets and outlets.
    Wiring(t_object& header, Cords cords, Instance& instance);

    /// Fits the instance to the cords' widths, and prepares it.
    void connect(t_signal** signals);

    /// Whether its list has as many channels as the cord brings.
    bool followsCord() const noexcept { return followsCord_; }
    int voices() const noexcept { return voices_; }
    Stream<t_sample>* inputs(int voice) noexcept { return &inputs_[voice * inputCount_]; }
    const Stream<t_sample>& input(int voice, int id) const noexcept {
        return inputs_[voice * inputCount_ + firstInput_[id]];
    }
    t_sample** outputs(int voice) noexcept { return &outputs_[voice * outputCount_]; }

    /// Call before and after the voices have run.
    void beginBlock() noexcept;
    void endBlock() noexcept;

private:
    struct Inlet {
        int id;
        int channel;  ///< Of the parameter. kWhole if the cord has all of a list, or left and right.
    };
    static constexpr int kWhole = -1;

    /// A voice's input that is not for sound.
    struct Control {
        int input;
        t_sample constant;
        const t_sample* signal;
    };

    int channelsOf(const Inlet& inlet) const noexcept;
    std::vector<int> outputLists() const;
    std::string fitWidths(t_signal** signals);
    void connectInputs(t_signal** signals);
    void connectOutputs(t_signal** outlets);

    Instance& instance_;
    Span<const Param> params_;
    Cords cords_;
    std::vector<Inlet> inlets_;
    bool followsCord_ = false;

    int frames_ = 0, voices_ = 0, inputCount_ = 0, outputCount_ = 0;
    int keptVoices_ = 1;
    std::vector<int> firstInput_;  // by parameter, its place among a voice's inputs
    std::vector<Stream<t_sample>> inputs_;
    std::vector<Control> controls_;
    std::vector<t_sample*> outputs_;
    // An outlet may share an inlet's memory, which later voices have yet to read. So several voices write
    // into `held_`, and their sound then goes to `destinations_`.
    std::vector<t_sample> held_;
    std::vector<t_sample*> destinations_;
};

}  // namespace wellenwerk::pd
