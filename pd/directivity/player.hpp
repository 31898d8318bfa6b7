// [directivity_player~]: loops a recording's tracks, on one deck and so in sample sync.
#pragma once

#include "../arguments.hpp"
#include "../cords.hpp"
#include "../instance.hpp"
#include "../job_order.hpp"
#include "../memory.hpp"
#include "../words.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk::pd {

class TrackPlayer {
public:
    using PlayerBox = Box<TrackPlayer, Blueprint>;

    /// `deck` is LoopBufferScratch.
    TrackPlayer(PlayerBox& box, Owner owner, const Blueprint& deck, Atoms atoms)
        : cords_(owner, atoms),
          deck_(std::move(owner), deck, atomsOf(withDefaults(cords_.otherArguments())), 0),
          channels_(deck.channels(deck_.setup())),
          trigger_(findParam(deck.params, "trig")),
          outputs_(deck.outputCount(deck_.setup())),
          jobs_(deck_.owner()) {
        for (int id = 0; id < deck.params.size(); ++id) inputs_.push_back({&deck_.value(id), 0});
        for (int i = 0; i < cords_.count(channels_); ++i) outlet_new(&box.header, &s_signal);
        news_ = outlet_new(&box.header, &s_anything);
        deck_.addEventOutlets();
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const Blueprint& deck = deck_.blueprint();
        for (const Gesture& gesture : deck.gestures) {
            if (selector != gensym(gesture.name)) continue;
            if (deck_.setAll(gesture.name, gesture.params, atoms)) deck_.value(trigger_) = 1;
            return;
        }
        const int id = selector == &s_bang ? trigger_ : findPdParam(deck.params, selector->s_name);
        if (id >= 0 && deck.params[id].kind == Kind::Trigger && atoms.empty()) {
            deck_.value(id) = 1;
        } else if (selector == gensym("set") || selector == gensym("arrayrate")) {
            deck_.owner().complain("plays files, not arrays; use read");
        } else if (selector != gensym("read")) {
            deck_.receive(selector, atoms);
        } else if (atoms.size() > 1) {
            deck_.owner().complain("use: read FILE, or read FOLDER");
        } else {
            jobs_.cancel();
            asked_ = atoms.empty() ? nullptr : readName(atoms[0]);
            if (!asked_) return unload();
            jobs_.add([this, name = asked_] { return read(name); },
                      [this] {
                          asked_ = playing_;
                          say(news_, "failed", {"read"});
                      });
        }
    }

    State state() const {
        State state = deck_.state();
        const auto isForArrays = [](const Setting& one) {
            return one.name == "set" || one.name == "arrayrate";
        };
        state.erase(std::remove_if(state.begin(), state.end(), isForArrays), state.end());
        state.push_back(naming("read", asked_));
        return state;
    }

    static void dsp(PlayerBox* box, t_signal** signals) {
        TrackPlayer& self = *box->object;
        self.cords_.open(signals, self.channels_, self.outputs_.data());
        self.frames_ = signals[0]->s_n;
        self.deck_.prepare(signals[0]->s_sr);
        self.unused_.resize(self.frames_);
        std::fill(self.outputs_.begin() + self.channels_, self.outputs_.end(), self.unused_.data());
        dsp_add(perform, 1, &self);
    }

private:
    static std::vector<t_atom> withDefaults(Atoms atoms) {
        std::vector<t_atom> all{Word("-channels"), Word(12.0)};
        all.insert(all.end(), atoms.begin(), atoms.end());
        return all;
    }
    static Atoms atomsOf(const std::vector<t_atom>& all) {
        return {all.data(), static_cast<int>(all.size())};
    }

    /// The deck goes on, on silence, so that its sound ends without a click.
    void unload() {
        playing_ = nullptr;
        if (!tracks_) return;
        constexpr int kFrames = 64;
        tracks_ = std::make_shared<std::vector<float>>(static_cast<std::size_t>(kFrames) * channels_);
        deck_.lend(Storage::interleaved(tracks_->data(), kFrames, channels_, sys_getsr()));
    }

    Jobs::Work read(t_symbol* name) {
        const std::string path = files_.locate(name);
        JobOrder order(ReadSound::name);
        order.inputs[ReadSound::Path] = path;
        return order.start(jobs_, [this, name, path, outlets = channels_](Values& results) {
            const Storage sound = results[ReadSound::Sound].storage;
            if (sound.empty()) throw std::runtime_error("'" + path + "' holds no sound");
            if (sound.channels != outlets) {
                throw std::runtime_error("'" + path + "' needs -channels " + std::to_string(sound.channels) +
                                         ", but this player has " + std::to_string(outlets));
            }
            return [this, name, sound, samples = results[ReadSound::Sound].words] {
                playing_ = name;
                tracks_ = discardedInTheEnd(samples);
                deck_.lend(sound);
                say(news_, "read", {static_cast<double>(sound.frames) / sound.sampleRate});
            };
        });
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<TrackPlayer*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        if (!self.tracks_) {
            for (t_sample* output : self.outputs_) std::fill_n(output, self.frames_, 0);
        } else {
            self.deck_.run(
                {self.frames_, self.time_, self.frames_, self.inputs_.data(), nullptr, self.outputs_.data()});
        }
        self.time_ += static_cast<std::uint32_t>(self.frames_);
        const Span<const Param> params = self.deck_.blueprint().params;
        for (int id = 0; id < params.size(); ++id) {
            if (params[id].kind == Kind::Trigger) self.deck_.value(id) = 0;
        }
        return arguments + 2;
    }

    Cords cords_;
    Instance deck_;
    int channels_;
    int trigger_;
    int frames_ = 0;
    std::uint32_t time_ = 0;
    std::vector<Stream<t_sample>> inputs_;
    std::vector<t_sample*> outputs_;
    std::vector<t_sample> unused_;  // takes the deck's position and speed
    std::shared_ptr<std::vector<float>> tracks_;
    t_symbol* playing_ = nullptr;
    t_symbol* asked_ = nullptr;  // it may still be loading
    t_outlet* news_ = nullptr;
    PatchFiles files_;
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
