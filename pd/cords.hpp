// The flag -mc, and where a signal object finds the channels of its cords.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "box.hpp"
#include "internals.hpp"

namespace wellenwerk::pd {

/// For a class that has `multichannel::classFlag`. Its `dsp` method calls `open` for all signal outlets.
class Cords {
public:
    /// Takes -mc, or its `synonym`, out of the creation arguments. It has no value.
    Cords(Owner owner, Atoms arguments, const char* synonym = "-mc") : owner_(std::move(owner)) {
        std::string flag;
        for (const t_atom& atom : arguments) {
            const std::string word = atom.a_type == A_SYMBOL ? atom.a_w.w_symbol->s_name : "";
            if (word == "-mc" || word == synonym) {
                flag = word;
            } else {
                others_.push_back(atom);
            }
        }
        areJoined_ = !flag.empty();
        if (areJoined_ && !multichannel::isAvailable())
            owner_.complain(flag + " needs Pd 0.54 or later; here its cords have one channel");
    }

    /// Whether a list of channels is one cord.
    bool areJoined() const noexcept { return areJoined_; }
    Atoms otherArguments() const noexcept { return {others_.data(), static_cast<int>(others_.size())}; }
    /// The inlets or outlets for a list of so many channels.
    int count(int channels) const noexcept { return areJoined_ ? std::min(channels, 1) : channels; }

    /// A cord with too few channels starts over.
    static t_sample* channel(const t_signal& cord, int index) noexcept {
        return cord.s_vec + static_cast<std::ptrdiff_t>(index % multichannel::channelsOf(cord)) * cord.s_n;
    }

    /// Makes the cords of a list of outputs, and returns the outlet that follows them. A cord has its voices
    /// one after another. The memory of a voice's channel goes to `outputs[voice * stride + channel]`.
    t_signal** open(t_signal** outlets, int channels, t_sample** outputs, int voices = 1, int stride = 0) {
        const int width = areJoined_ ? channels : 1;
        for (int cord = 0; cord < count(channels); ++cord, ++outlets) {
            multichannel::makeOutlet(outlets, width * voices);
            const int made = multichannel::channelsOf(**outlets);
            if (made < width * voices) unheard_.resize(static_cast<std::size_t>((*outlets)->s_n));
            for (int i = 0; i < width * voices; ++i)
                outputs[i / width * stride + cord + i % width] =
                    i < made ? channel(**outlets, i) : unheard_.data();
        }
        return outlets;
    }

    /// What is wrong with the cords, or nothing. Pd sorts its graph at every edit, so only news is told.
    void tell(const std::string& fault) {
        if (fault != told_ && !fault.empty()) owner_.complain(fault);
        told_ = fault;
    }

    /// For `tell`: a cord has more channels than its inlet takes.
    static std::string surplus(int given, int taken, const std::string& cause) {
        return "takes " + (taken == 1 ? "only the first" : "the first " + std::to_string(taken)) +
               " of a cord's " + std::to_string(given) + " channels: " + cause;
    }

    /// The same for an object without voices, whose inlets are one list. Empty if all channels have a place.
    static std::string surplusOfList(t_signal* const* inlets, int channels, bool areJoined) {
        int widest = 0;
        for (int i = 0; i < (areJoined ? 1 : channels); ++i)
            widest = std::max(widest, multichannel::channelsOf(*inlets[i]));
        if (widest <= (areJoined ? channels : 1)) return "";
        return areJoined ? surplus(widest, channels, kIsFull) : surplus(widest, 1, kNeedsFlag);
    }

    static constexpr const char* kIsFull = "it has no more inputs";
    static constexpr const char* kNeedsFlag = "give -mc to make its list of channels one cord";

private:
    Owner owner_;
    bool areJoined_ = false;
    std::vector<t_atom> others_;
    std::vector<t_sample> unheard_;  // for the channels that an older Pd's cord lacks
    std::string told_;
};

}  // namespace wellenwerk::pd
