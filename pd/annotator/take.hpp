// [passage_take~]: records its input or plays a file, and writes marks as they are made.
#pragma once

#include "../cords.hpp"
#include "../memory.hpp"
#include "../patch_files.hpp"
#include "../words.hpp"
#include "take_session.hpp"
#include "wellenwerk/passages/take_head.hpp"

namespace wellenwerk::pd {

class PassageTake {
public:
    struct Type {};
    using TakeBox = Box<PassageTake, Type>;

    PassageTake(TakeBox& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)), cords_(owner_, atoms), writer_(owner_), decoder_(owner_) {
        if (!cords_.areJoined()) signalinlet_new(&box.header, 0);
        for (int side = 0; side < cords_.count(2); ++side) outlet_new(&box.header, &s_signal);
        news_ = outlet_new(&box.header, &s_anything);
        owner_.leaveOut("its box", cords_.otherArguments(), 0);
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

    static State state() { return {}; }
    /// A take ends with its files complete.
    void silence() { stop(); }

    static void dsp(TakeBox* box, t_signal** signals) {
        PassageTake& self = *box->object;
        self.frames_ = signals[0]->s_n;
        self.rate_ = signals[0]->s_sr;
        self.cords_.open(signals + self.cords_.count(2), 2, &self.signals_[2]);
        const bool areJoined = self.cords_.areJoined();
        for (int side = 0; side < 2; ++side)
            self.signals_[side] = Cords::channel(*signals[areJoined ? 0 : side], areJoined ? side : 0);
        self.cords_.tell(Cords::surplusOfList(signals, 2, areJoined));
        dsp_add(perform, 1, &self);
    }

private:
    static constexpr double kTickMs = 50;
    using Reel = passages::TakeHead::Reel;

    void start(const std::string& folder, const std::string& name, const std::string& source) {
        session_ = discardedInTheEnd(std::make_shared<TakeSession>(source, rate_));
        head_.rewind();
        isAnnounced_ = isDecoded_ = hasToldOfGap_ = false;
        writer_.add(
            [this, session = session_, folder, name] {
                return [this, session, folder, name, hold = holdQuitting()](Task& task) -> Jobs::Finish {
                    const std::string failure = attempt([&] {
                        session->write(folder, name, [&] { return task.isCancelled || isQuitting(); });
                    });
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
    double now() const { return session_ && session_->rate > 0 ? head_.position() / session_->rate : 0; }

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
        if (isRunning() && isDecoded_ && head_.position() >= static_cast<double>(session_->ring.written))
            stop();
        if (head_.hasGap() && !std::exchange(hasToldOfGap_, true))
            owner_.complain("the disk is too slow, so the recording has a gap");
        const float peak = head_.takePeak();
        if (isRunning() || peak > 0 || wasLoud_) {
            wasLoud_ = peak > 0;
            say(news_, "level", {peak, now()});
        }
    }

    static t_int* perform(t_int* arguments) {
        auto& self = *reinterpret_cast<PassageTake*>(arguments[1]);  // NOLINT(performance-no-int-to-ptr)
        TakeSession* take = self.session_.get();
        const Reel reel =
            take ? Reel{&take->ring, take->rate, take->isLive, !take->isOver, self.isDecoded_} : Reel{};
        self.head_.process(reel, self.signals_, self.frames_, self.rate_);
        return arguments + 2;
    }

    Owner owner_;
    Cords cords_;
    Clock clock_ = Clock::of<&PassageTake::tick>(this);
    t_outlet* news_ = nullptr;
    PatchFiles files_;
    std::array<t_sample*, 4> signals_{};  // two inlets, two outlets
    int frames_ = 0;
    double rate_ = sys_getsr();
    std::shared_ptr<TakeSession> session_;
    passages::TakeHead head_;
    bool isAnnounced_ = false, isDecoded_ = false, wasLoud_ = false, hasToldOfGap_ = false;
    Jobs writer_, decoder_;
};

}  // namespace wellenwerk::pd
