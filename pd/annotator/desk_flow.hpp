// The annotator's course, from Start to the audition. It gives orders to a take, a search and a player by
// messages, and follows their answers.
#pragma once

#include <filesystem>
#include <utility>

#include "../words.hpp"
#include "desk_state.hpp"
#include "wellenwerk/passages/annotation.hpp"
#include "wellenwerk/support/text.hpp"

namespace wellenwerk::pd {

class DeskFlow {
public:
    using Phase = DeskState::Phase;

    DeskFlow(DeskState& state, t_outlet* outlet) : state_(state), outlet_(outlet) {}

    void report(std::string status, bool isTrouble = false) {
        state_.status = std::move(status);
        state_.isTrouble = isTrouble;
    }

    void start() {
        if (state_.phase != Phase::Idle) return;
        const auto& fields = state_.fields;
        if (fields[DeskState::Output].empty()) return report("Choose an output folder first.", true);
        if (!state_.isLive && fields[DeskState::SoundFile].empty())
            return report("Choose a sound file first.", true);
        if (!hasRolls()) return;
        clear();
        state_.isEditing = false;
        state_.phase = Phase::Taking;
        report("Starting…");
        say(outlet_, "dsp", {1.0});
        if (!state_.isLive)
            return say(outlet_, "take", {"play", fields[DeskState::Output], fields[DeskState::SoundFile]});
        const auto name = passages::joinedName({fields[DeskState::Piece], fields[DeskState::Performer]});
        say(outlet_, "take", {"record", fields[DeskState::Output], name});
    }

    void stop() {
        if (state_.phase == Phase::Taking) {
            state_.phase = Phase::Closing;
            say(outlet_, "take", {"stop"});
        } else if (state_.phase == Phase::Searching) {
            state_.phase = Phase::Idle;
            report("Cancelled. The take and its marks are kept.");
            say(outlet_, "search", {"cancel"});
        } else {
            hush();
        }
    }

    void press(int button) {
        if (button < 0 || button >= state_.buttonCount()) return;
        if (state_.phase == Phase::Idle) return report("Press Start first.");
        if (state_.phase != Phase::Taking) return;
        if (!hasRolls()) report(state_.status + " The last good ones are used.", true);
        const std::string& name = state_.buttons[button].name;
        say(outlet_, "take", {"mark", name.empty() ? "mark" : name, rolls_[0], rolls_[1]});
    }

    /// Searches for the marks of an earlier take.
    void reopen(const std::string& sound) {
        if (state_.phase != Phase::Idle) return;
        clear();
        state_.phase = Phase::Closing;
        say(outlet_, "take", {"recall", state_.fields[DeskState::Output], sound});
    }

    /// Plays this passage from where the music is now, or stops it if it is the one that plays or is about
    /// to.
    void listen(int passage) {
        if (passage < 0 || passage >= state_.passageCount()) return;
        if (passage == (cued_ >= 0 ? cued_ : state_.playing)) return hush();
        cued_ = passage;
        say(outlet_, "dsp", {1.0});
        say(outlet_, "player", {"cue", state_.passages[passage].clip});
    }

    void hush() {
        state_.playing = cued_ = -1;
        say(outlet_, "player", {"stop"});
    }

    void fromTake(const std::string& news, Atoms atoms) {
        if (news == "level") {
            state_.level = std::max(0.0, numberAt(atoms, 1));
            if (state_.phase != Phase::Taking) return;
            state_.time = std::clamp(numberAt(atoms, 2), 0.0, 1e9);
            state_.levels.add(state_.time, static_cast<float>(state_.level));
        } else if (news == "started") {
            state_.takeName = std::filesystem::path(textAt(atoms, 1)).filename().string();
            report(state_.isLive ? "Recording. All of it goes to disk at once."
                                 : "Playing. Marks go to disk at once.");
        } else if (news == "marked") {
            state_.marks.push_back({textAt(atoms, 1), numberAt(atoms, 2), numberAt(atoms, 3)});
            if (hasRolls())
                report(counted(static_cast<int>(state_.marks.size()), "mark", "marks") + " so far.");
        } else if (news == "stopped") {
            search(textAt(atoms, 1), textAt(atoms, 2), numberAt(atoms, 3) > 0);
        } else if (news == "failed") {
            state_.phase = Phase::Idle;
            report("Stopped: " + textAt(atoms, 2), true);
        }
    }

    void fromSearch(const std::string& news, Atoms atoms) {
        if (news == "place") {
            const double passage = numberAt(atoms, 1);
            if (passage >= 0 && passage < state_.passageCount())
                state_.passages[static_cast<std::size_t>(passage)].place = numberAt(atoms, 2);
        }
        if (state_.phase != Phase::Searching) return;
        if (news == "progress") {
            state_.progress = std::clamp(numberAt(atoms, 1), 0.0, 1.0);
        } else if (news == "problem") {
            problems_.push_back(textAt(atoms, 1));
        } else if (news == "mark" || news == "match") {
            state_.passages.push_back({textAt(atoms, 2), textAt(atoms, 9), textAt(atoms, 7),
                                       numberAt(atoms, 4), numberAt(atoms, 5), numberAt(atoms, 6),
                                       static_cast<int>(std::clamp(numberAt(atoms, 8), 0.0, 1e6))});
        } else if (news == "done") {
            state_.phase = Phase::Idle;
            const int marks = static_cast<int>(state_.group(-1).size());
            std::string text = counted(state_.passageCount() - marks, "match", "matches") + " for " +
                               counted(marks, "mark", "marks") + ".";
            if (state_.fields[DeskState::Library].empty())
                text += " There is no library, so only the take was searched.";
            if (!problems_.empty())
                text += " " + counted(static_cast<int>(problems_.size()), "problem", "problems") + ": " +
                        problems_[0];
            report(text, !problems_.empty());
        } else if (news == "failed") {
            state_.phase = Phase::Idle;
            report("The search failed: Pd's window says why. The take and its marks are kept.", true);
        }
    }

    void fromPlayer(const std::string& news, Atoms atoms) {
        if (news == "cued" && cued_ >= 0) {
            const int next = std::exchange(cued_, -1);
            const bool isSwitch = state_.playing >= 0 && numberAt(atoms, 1) >= 0 &&
                                  state_.passages[state_.playing].mark == state_.passages[next].mark;
            if (isSwitch) follow(numberAt(atoms, 1));
            state_.playing = next;
            say(outlet_, "player", {"play", isSwitch ? state_.passages[next].place : 0.0});
        } else if (news == "position" && state_.playing >= 0) {
            follow(numberAt(atoms, 1));
        } else if (news == "ended") {
            if (!state_.isLooping) state_.playing = -1;
            if (state_.playing >= 0) say(outlet_, "player", {"play", 0.0});
        } else if (news == "failed") {
            cued_ = -1;
            report("Cannot play that clip: Pd's window says why.", true);
        }
    }

private:
    bool hasRolls() {
        const auto before = text::parseNumber(
            state_.fields[DeskState::PreRoll].empty() ? "0" : state_.fields[DeskState::PreRoll]);
        const auto after = text::parseNumber(
            state_.fields[DeskState::PostRoll].empty() ? "0" : state_.fields[DeskState::PostRoll]);
        if (before && after && before->value >= 0 && after->value >= 0 && before->value + after->value > 0) {
            rolls_ = {before->value, after->value};
            return true;
        }
        report("Pre-roll and post-roll are seconds, and one must be above 0.", true);
        return false;
    }

    void clear() {
        hush();
        state_.passages.clear();
        state_.marks.clear();
        state_.levels = {};
        state_.time = state_.progress = 0;
        state_.shownMark = state_.markPage = state_.matchPage = 0;
        problems_.clear();
    }

    void search(const std::string& sound, const std::string& marks, bool hasMarks) {
        state_.takeName = std::filesystem::path(sound).filename().string();
        state_.phase = hasMarks ? Phase::Searching : Phase::Idle;
        report(hasMarks ? "Searching…" : "Stopped. There are no marks to search for.");
        if (!hasMarks) return;
        say(outlet_, "search",
            {"output", std::filesystem::path(marks).replace_extension().string() + "-clips"});
        say(outlet_, "search", {"repeats", 1.0});
        say(outlet_, "search", {"find", sound, marks, state_.fields[DeskState::Library]});
    }

    /// Asks where this time of the playing passage lies in each of its fellows.
    void follow(double seconds) {
        const int playing = state_.playing;
        for (const int other : state_.group(state_.passages[playing].mark))
            say(outlet_, "search",
                {"place", static_cast<double>(playing), static_cast<double>(other), seconds});
    }

    DeskState& state_;
    t_outlet* outlet_;
    std::array<double, 2> rolls_{};
    std::vector<std::string> problems_;
    int cued_ = -1;
};

}  // namespace wellenwerk::pd
