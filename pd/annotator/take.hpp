// [passage_take~]: records its input or plays a file, and writes marks as they are made.
#pragma once

#include "../memory.hpp"
#include "../patch_files.hpp"
#include "../words.hpp"
#include "take_session.hpp"
#include "wellenwerk/dsp/resampler.hpp"

namespace wellenwerk::pd {

class PassageTake {
public:
    struct Type {};
    using TakeBox = Box<PassageTake, Type>;

    PassageTake(TakeBox& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)), writer_(owner_), decoder_(owner_) {
        signalinlet_new(&box.header, 0);
        for (int side = 0; side < 2; ++side) outlet_new(&box.header, &s_signal);
        news_ = outlet_new(&box.header, &s_anything);
        owner_.leaveOut("its box", atoms, 0);
        clock_.delay(kTickMs);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "stop") return owner_.leaveOut(name, atoms, 0), stop();
        if (name == "mark" && !atoms.empty()) {
            checkNumbers(owner_, name, atoms, 1, 3);
            return mark(textAt(atoms, 0), numberAt(atoms, 1, 5), numberAt(atoms, 2, 2));
        }
        if (atoms.size() != 2 || (name != "record" && name != "play" && name != "recall"))
            return owner_.complain(
                "use: record FOLDER NAME, play or recall FOLDER FILE, mark LABEL PRE POST, or stop");
        if (isRunning()) return owner_.complain("a take is running: stop it first");
        if (name == "recall")
            return recall(files_.resolve(readName(atoms[0])), files_.locate(readName(atoms[1])));
        const std::string source = name == "play" ? files_.locate(readName(atoms[1])) : "";
        start(files_.resolve(readName(atoms[0])),
              source.empty() ? textAt(atoms, 1) : std::filesystem::path(source).stem().string(), source);
    }

    static void dsp(TakeBox* box, t_signal** signals) {
        PassageTake& self = *box->object;
        self.frames_ = signals[0]->s_n;
        self.rate_ = signals[0]->s_sr;
        for (int i = 0; i < 4; ++i) self.signals_[i] = signals[i]->s_vec;
        dsp_add(perform, 1, &self);
    }

private:
    static constexpr double kTickMs = 50;
    static constexpr double kFadeSeconds = 0.005;

    void start(const std::string& folder, const std::string& name, const std::string& source) {
        session_ = discardedInTheEnd(std::make_shared<TakeSession>(source, rate_));
        if (gain_ > 0) tail_ = last_;
        position_ = gain_ = 0;
        isAnnounced_ = isDecoded_ = hasGap_ = hasToldOfGap_ = false;
        writer_.add(
            [this, session = session_, folder, name] {
                return [this, session, folder, name, hold = holdQuitting()](Task& task) -> Jobs::Finish {
                    const std::string failure = attempt([&] { session->write(folder, name, task); });
                    return [this, session, failure] { finish(*session, failure); };
                };
            },
            [this, session = session_] { finish(*session, "cannot start the take"); });
        if (source.empty()) return;
        decoder_.add([this] {
            return [this, session = session_](Task& task) -> Jobs::Finish {
                const std::string failure = attempt([&] { session->decode(task); });
                return [this, failure] {
                    isDecoded_ = true;
                    session_->failure = failure;
                };
            };
        });
    }

    void recall(const std::string& folder, const std::string& sound) {
        writer_.add([this, folder, sound] {
            return [this, folder, sound](Task&) -> Jobs::Finish {
                passages::MarksFile found;
                const std::string failure = attempt([&] { found = passages::findMarks(folder, sound); });
                return [this, sound, found, failure] {
                    if (!failure.empty()) return fail("recall", failure);
                    if (found.count > 0)
                        return say(news_, "stopped", {sound, found.path, static_cast<double>(found.count)});
                    fail("recall",
                         "there are no marks for '" + sound + "', beside it or in the output folder");
                };
            };
        });
    }

    /// The cause of its failure, if any.
    template <class Action>
    static std::string attempt(const Action& action) {
        try {
            action();
            return "";
        } catch (const std::exception& error) {
            return error.what();
        }
    }

    bool isRunning() const { return session_ && !session_->isOver; }
    double now() const { return session_ && session_->rate > 0 ? position_ / session_->rate : 0; }

    void mark(const std::string& label, double before, double after) {
        if (!isRunning()) return owner_.complain("a mark needs a running take");
        const passages::TakeMark mark{std::max(0.0, now() - std::max(0.0, before)),
                                      now() + std::clamp(after, 0.0, 1e6), label};
        if (!session_->add(mark))
            return owner_.complain("a take has " + std::to_string(TakeSession::kMostMarks) +
                                   " marks at most");
        say(news_, "marked", {label, mark.start, mark.end});
    }

    void stop() {
        if (!isRunning()) return;
        session_->isOver = true;
        decoder_.cancel();
    }

    /// Its files are complete. The next take may have begun meanwhile.
    void finish(const TakeSession& take, const std::string& failure) {
        if (&take == session_.get()) stop();
        const std::string cause = failure.empty() ? take.failure : failure;
        if (!cause.empty()) return fail(take.isLive ? "record" : "play", cause);
        say(news_, "stopped",
            {take.sound, take.isOpen ? take.marks : "", static_cast<double>(take.markCount)});
    }

    void fail(const char* message, const std::string& cause) {
        owner_.complain(cause);
        say(news_, "failed", {message, cause});
    }

    void tick() {
        clock_.delay(kTickMs);
        if (isRunning() && session_->isOpen && !std::exchange(isAnnounced_, true))
            return say(news_, "started", {session_->sound, session_->marks});
        if (isRunning() && session_->isLive && session_->rate != rate_) {
            session_->failure = "the sample rate has changed, so the take ends here";
            stop();
        }
        if (isRunning() && isDecoded_ && position_ >= static_cast<double>(session_->ring.written)) stop();
        if (std::exchange(hasGap_, false) && !std::exchange(hasToldOfGap_, true))
            owner_.complain("the disk is too slow, so the recording has a gap");
        if (isRunning() || peak_ > 0 || wasLoud_) {
            wasLoud_ = peak_ > 0;
            say(news_, "level", {std::exchange(peak_, 0.0f), now()});
        }
    }

    void listen() noexcept {
        StereoRing* ring = isRunning() ? &session_->ring : nullptr;
        if (ring && ring->room() < frames_) {
            hasGap_ = true;
            ring = nullptr;
        }
        const auto first = static_cast<std::int64_t>(position_);
        for (int side = 0; side < 2; ++side) {
            for (int i = 0; i < frames_; ++i) {
                const auto raw = static_cast<float>(signals_[side][i]);
                const float sample = std::isfinite(raw) ? raw : 0;
                peak_ = std::max(peak_, std::abs(sample));
                if (ring) ring->at(first + i)[side] = sample;
            }
        }
        if (!ring) return;
        ring->written += frames_;
        position_ += frames_;
    }

    /// It waits in silence for frames that are late.
    void play() noexcept {
        constexpr int kMost = dsp::Resampler::kMaxCount;
        constexpr int kMargin = 2 * dsp::Resampler::kMaxReach;
        StereoRing& ring = session_->ring;
        const double step = session_->rate / rate_;
        const dsp::Resampler resampler(session_->rate, rate_);
        const double slope = (isRunning() ? 1 : -1) / (kFadeSeconds * rate_);
        std::array<double, kMost> positions{}, steps{};
        std::array<float, std::size_t{2} * kMost> sound{};
        steps.fill(step);
        for (int done = 0; done < frames_; done += kMost) {
            const int count = std::min(kMost, frames_ - done);
            const double ahead = static_cast<double>(ring.written) - position_;
            if (isRunning() && !isDecoded_ &&
                ahead < (gain_ > 0 ? count * step + kMargin : 0.2 * session_->rate))
                return;
            for (int i = 0; i < count; ++i) positions[i] = position_ + i * step;
            resampler.read(ring, 2, positions.data(), steps.data(), count, sound.data(), kMost);
            for (int i = 0; i < count; ++i) {
                gain_ = std::clamp(gain_ + slope, 0.0, 1.0);
                for (int side = 0; side < 2; ++side) {
                    signals_[2 + side][done + i] = static_cast<t_sample>(gain_ * sound[side * kMost + i]);
                    peak_ = std::max(peak_, std::abs(sound[side * kMost + i]));
                }
            }
            position_ += count * step;
            ring.taken =
                std::clamp<std::int64_t>(static_cast<std::int64_t>(position_) - kMargin, 0, ring.written);
        }
    }

    /// A take that is still fading out when the next begins dies away from its last sample.
    void addTail() noexcept {
        const double decay = std::exp(-5 / (kFadeSeconds * rate_));
        for (int side = 0; side < 2; ++side) {
            t_sample* out = signals_[2 + side];
            for (int i = 0; i < frames_ && std::abs(tail_[side]) > 1e-6; ++i)
                out[i] += static_cast<t_sample>(tail_[side] *= decay);
            last_[side] = out[frames_ - 1];
        }
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<PassageTake*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        const bool isPlaying =
            self.session_ && !self.session_->isLive && (self.isRunning() || self.gain_ > 0);
        if (!isPlaying) self.listen();
        for (int side = 2; side < 4; ++side) std::fill_n(self.signals_[side], self.frames_, 0);
        if (isPlaying && self.session_->rate > 0) self.play();
        self.addTail();
        return arguments + 2;
    }

    Owner owner_;
    Clock clock_ = Clock::of<&PassageTake::tick>(this);
    t_outlet* news_ = nullptr;
    PatchFiles files_;
    std::array<t_sample*, 4> signals_{};  // two inlets, two outlets
    int frames_ = 0;
    double rate_ = sys_getsr();
    std::shared_ptr<TakeSession> session_;
    double position_ = 0;  // in the take's frames
    double gain_ = 0;
    float peak_ = 0;
    std::array<double, 2> last_{}, tail_{};
    bool isAnnounced_ = false, isDecoded_ = false, wasLoud_ = false;
    bool hasGap_ = false, hasToldOfGap_ = false;
    Jobs writer_, decoder_;
};

}  // namespace wellenwerk::pd
