// [passage_player~]: plays clips, and fades from one into a chosen place in the next.
#pragma once

#include "../patch_files.hpp"
#include "../words.hpp"
#include "decoding.hpp"
#include "wellenwerk/dsp/resampler.hpp"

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
        if (name == "play") return checkNumbers(owner_, name, atoms, 0, 1), play(numberAt(atoms, 0));
        if (name != "stop") return owner_.complain("use: cue FILE, play SECONDS, or stop");
        owner_.leaveOut(name, atoms, 0);
        jobs_.cancel();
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
        std::array<std::vector<float>, 2> sides;

        double frames() const noexcept { return static_cast<double>(sides[0].size()); }
        void read(int side, std::int64_t first, int count, float* to) const noexcept {
            for (auto frame = static_cast<std::size_t>(first); count-- > 0; ++frame)
                *to++ = frame < sides[side].size() ? sides[side][frame] : 0;
        }
    };
    struct Voice {
        std::shared_ptr<const Clip> clip;
        double position = 0;  // in the clip's frames
        double fade = 0;
    };

    void cue(const std::string& path) {
        jobs_.cancel();
        const Jobs::Work work = [this, path](Task& task) {
            auto clip = std::make_shared<Clip>();
            decodeStereo(path, task, [&](double rate, float left, float right) {
                clip->rate = rate;
                clip->sides[0].push_back(left);
                clip->sides[1].push_back(right);
            });
            return [this, clip] {
                cued_ = clip;
                say(news_, "cued", {lead_ ? lead_->position / lead_->clip->rate : -1});
            };
        };
        jobs_.add([work] { return Jobs::Work(work); }, [this] { say(news_, "failed", {"cue"}); });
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
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
