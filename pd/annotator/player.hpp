// [passage_player~]: plays clips, and fades from one into a chosen place in the next.
#pragma once

#include "../cords.hpp"
#include "../job_order.hpp"
#include "../memory.hpp"
#include "../words.hpp"
#include "wellenwerk/passages/clip_player.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk::pd {

class PassagePlayer {
public:
    struct Type {};
    using PlayerBox = Box<PassagePlayer, Type>;

    PassagePlayer(PlayerBox& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)), cords_(owner_, atoms), jobs_(owner_) {
        for (int side = 0; side < cords_.count(2); ++side) outlet_new(&box.header, &s_signal);
        news_ = outlet_new(&box.header, &s_anything);
        owner_.leaveOut("its box", cords_.otherArguments(), 0);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "cue" && atoms.size() == 1) return cue(files_.locate(readName(atoms[0])));
        if (name == "play") return checkNumbers(owner_, name, atoms, 0, 1), playInTurn(numberAt(atoms, 0));
        if (name != "stop") return owner_.complain("use: cue FILE, play SECONDS, or stop");
        owner_.leaveOut(name, atoms, 0);
        stop();
    }

    static State state() { return {}; }
    void silence() {
        stop();
        cued_.reset();
    }

    static void dsp(PlayerBox* box, t_signal** signals) {
        PassagePlayer& self = *box->object;
        self.cords_.open(signals, 2, self.outputs_.data());
        self.frames_ = signals[0]->s_n;
        self.rate_ = signals[0]->s_sr;
        dsp_add(perform, 1, &self);
    }

private:
    static constexpr double kTickMs = 30;
    using Clip = passages::ClipPlayer::Clip;

    void stop() {
        jobs_.cancel();
        waitingPlays_ = 0;
        player_.stop();
    }

    /// It takes the place of one that is still loading, unless a `play` waits for that.
    void cue(const std::string& path) {
        if (waitingPlays_ == 0) jobs_.cancel();
        JobOrder order(ReadSound::name);
        order.inputs[ReadSound::Path] = path;
        const auto digest = [this, path](Values& results) {
            const Storage& sound = results[ReadSound::Sound].storage;
            if (sound.empty()) throw std::runtime_error("'" + path + "' holds no sound");
            const auto clip = std::make_shared<Clip>(static_cast<const float*>(sound.data), sound.frames,
                                                     sound.channels, sound.sampleRate);
            return [this, clip] {
                cued_ = discardedInTheEnd(clip);
                say(news_, "cued", {player_.seconds()});
            };
        };
        jobs_.add([this, order, digest] { return order.start(jobs_, digest); },
                  [this, number = ++lastCue_] {
                      failedCue_ = number;
                      say(news_, "failed", {"cue"});
                  });
    }

    /// It waits for a cue that is loading, and fails with it.
    void playInTurn(double seconds) {
        ++waitingPlays_;
        jobs_.then([this, seconds, awaited = failedCue_ == lastCue_ ? 0 : lastCue_] {
            --waitingPlays_;
            if (failedCue_ != awaited) play(seconds);
        });
    }

    void play(double seconds) {
        if (!cued_) return owner_.complain("there is no clip yet; use cue");
        player_.play(cued_, seconds);
        clock_.delay(0);
    }

    void tick() {
        if (player_.seconds() < 0) return;
        if (player_.hasEnded()) return player_.stop(), say(news_, "ended");
        clock_.delay(kTickMs);
        say(news_, "position", {player_.seconds()});
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<PassagePlayer*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        self.player_.render(self.outputs_, self.frames_, self.rate_);
        return arguments + 2;
    }

    Owner owner_;
    Cords cords_;
    Clock clock_ = Clock::of<&PassagePlayer::tick>(this);
    t_outlet* news_ = nullptr;
    PatchFiles files_;
    std::array<t_sample*, 2> outputs_{};
    int frames_ = 0;
    double rate_ = 1;
    std::shared_ptr<const Clip> cued_;
    passages::ClipPlayer player_;
    int waitingPlays_ = 0;
    int lastCue_ = 0, failedCue_ = -1;  // cues are numbered
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
