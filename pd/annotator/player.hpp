// [passage_player~]: plays clips, and fades from one into a chosen place in the next.
#pragma once

#include "../job_order.hpp"
#include "../memory.hpp"
#include "../words.hpp"
#include "stereo.hpp"
#include "wellenwerk/dsp/resampler.hpp"
#include "wellenwerk/support/jobs.hpp"

namespace wellenwerk::pd {

class PassagePlayer {
public:
    struct Type {};
    using PlayerBox = Box<PassagePlayer, Type>;

    PassagePlayer(PlayerBox& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)), jobs_(owner_) {
        for (int side = 0; side < 2; ++side) outlet_new(&box.header, &s_signal);
        news_ = outlet_new(&box.header, &s_anything);
        owner_.leaveOut("its box", atoms, 0);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "cue" && atoms.size() == 1) return cue(files_.locate(readName(atoms[0])));
        if (name == "play") return checkNumbers(owner_, name, atoms, 0, 1), playInTurn(numberAt(atoms, 0));
        if (name != "stop") return owner_.complain("use: cue FILE, play SECONDS, or stop");
        owner_.leaveOut(name, atoms, 0);
        jobs_.cancel();
        waitingPlays_ = 0;
        lead_ = nullptr;
    }

    static void dsp(PlayerBox* box, t_signal** signals) {
        PassagePlayer& self = *box->object;
        self.frames_ = signals[0]->s_n;
        self.rate_ = signals[0]->s_sr;
        self.outputs_ = {signals[0]->s_vec, signals[1]->s_vec};
        dsp_add(perform, 1, &self);
    }

private:
    static constexpr double kTickMs = 30;
    static constexpr double kFadeSeconds = 0.015;

    struct Clip {
        double rate = 0;
        std::vector<std::array<float, 2>> samples;

        double frames() const noexcept { return static_cast<double>(samples.size()); }
        void read(int side, std::int64_t first, int count, float* to) const noexcept {
            for (auto frame = static_cast<std::size_t>(first); count-- > 0; ++frame)
                *to++ = frame < samples.size() ? samples[frame][side] : 0;
        }
    };
    struct Voice {
        std::shared_ptr<const Clip> clip;
        double position = 0;  // in the clip's frames
        double fade = 0;
    };

    /// It takes the place of one that is still loading, unless a `play` waits for that.
    void cue(const std::string& path) {
        if (waitingPlays_ == 0) jobs_.cancel();
        JobOrder order(ReadSound::name);
        order.inputs[ReadSound::Path] = path;
        const auto digest = [this, path](Values& results) {
            const Storage& sound = results[ReadSound::Sound].storage;
            if (sound.empty()) throw std::runtime_error("'" + path + "' holds no sound");
            const auto clip = std::make_shared<Clip>(Clip{sound.sampleRate, {}});
            clip->samples.reserve(sound.frames);
            for (std::int64_t frame = 0; frame < sound.frames; ++frame) {
                clip->samples.push_back(
                    stereoOf(static_cast<const float*>(sound.data) + frame * sound.channels, sound.channels));
            }
            return [this, clip] {
                cued_ = discardedInTheEnd(clip);
                say(news_, "cued", {lead_ ? lead_->position / lead_->clip->rate : -1});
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
        lead_ = &*std::min_element(voices_.begin(), voices_.end(),
                                   [](const Voice& a, const Voice& b) { return a.fade < b.fade; });
        *lead_ = {cued_, std::clamp(std::round(seconds * cued_->rate), 0.0, cued_->frames()), 0};
        clock_.delay(0);
    }

    void tick() {
        if (!lead_) return;
        if (lead_->position >= lead_->clip->frames()) {
            lead_ = nullptr;
            return say(news_, "ended");
        }
        clock_.delay(kTickMs);
        say(news_, "position", {lead_->position / lead_->clip->rate});
    }

    void add(Voice& voice) noexcept {
        constexpr int kMost = dsp::Resampler::kMaxCount;
        const Clip& clip = *voice.clip;
        const double step = clip.rate / rate_;
        const double slope = (&voice == lead_ ? 1 : -1) / (kFadeSeconds * rate_);
        const dsp::Resampler resampler(clip.rate, rate_);
        std::array<double, kMost> positions{}, steps{};
        std::array<float, std::size_t{2} * kMost> sound{};
        steps.fill(step);
        for (int done = 0; done < frames_; done += kMost) {
            const int count = std::min(kMost, frames_ - done);
            for (int i = 0; i < count; ++i) positions[i] = voice.position + i * step;
            resampler.read(clip, 2, positions.data(), steps.data(), count, sound.data(), kMost);
            for (int i = 0; i < count; ++i) {
                const double rest = (clip.frames() - positions[i]) / (kFadeSeconds * clip.rate);
                voice.fade = std::clamp(std::min(voice.fade + slope, rest), 0.0, 1.0);
                const double gain = voice.fade * (2 - voice.fade);  // nearly equal in power
                for (int side = 0; side < 2; ++side)
                    outputs_[side][done + i] += static_cast<t_sample>(gain * sound[side * kMost + i]);
            }
            voice.position += count * step;
        }
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<PassagePlayer*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        for (t_sample* output : self.outputs_) std::fill_n(output, self.frames_, 0);
        for (Voice& voice : self.voices_) {
            if (&voice == self.lead_ || voice.fade > 0) self.add(voice);
        }
        return arguments + 2;
    }

    Owner owner_;
    Clock clock_ = Clock::of<&PassagePlayer::tick>(this);
    t_outlet* news_ = nullptr;
    PatchFiles files_;
    std::array<t_sample*, 2> outputs_{};
    int frames_ = 0;
    double rate_ = 1;
    std::shared_ptr<const Clip> cued_;
    std::array<Voice, 4> voices_;
    Voice* lead_ = nullptr;  // the others fade out
    int waitingPlays_ = 0;
    int lastCue_ = 0, failedCue_ = -1;  // cues are numbered
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
