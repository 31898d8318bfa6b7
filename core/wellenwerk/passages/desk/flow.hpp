// The annotator's course, from Start to the audition. It gives orders to a take, a search and a player
// through its host, and follows their answers.
#pragma once
// IWYU pragma: private

#include <filesystem>
#include <utility>

#include "wellenwerk/passages/annotation.hpp"
#include "wellenwerk/passages/desk/host.hpp"
#include "wellenwerk/support/text.hpp"

namespace wellenwerk::passages {

class DeskFlow {
public:
    using Phase = DeskState::Phase;

    DeskFlow(DeskState& state, DeskHost& host) : state_(state), host_(host) {}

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
        host_.startAudio();
        if (!state_.isLive) return host_.playTake(fields[DeskState::Output], fields[DeskState::SoundFile]);
        const auto name = joinedName({fields[DeskState::Piece], fields[DeskState::Performer]});
        host_.recordTake(fields[DeskState::Output], name);
    }

    void stop() {
        if (state_.phase == Phase::Taking) {
            state_.phase = Phase::Closing;
            host_.stopTake();
        } else if (state_.phase == Phase::Searching) {
            state_.phase = Phase::Idle;
            report("Cancelled. The take and its marks are kept.");
            host_.cancelSearch();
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
        host_.mark(name.empty() ? "mark" : name, rolls_[0], rolls_[1]);
    }

    /// Searches for the marks of an earlier take.
    void reopen(const std::string& sound) {
        if (state_.phase != Phase::Idle) return;
        clear();
        state_.phase = Phase::Closing;
        host_.recallTake(state_.fields[DeskState::Output], sound);
    }

    /// Plays this passage from where the music is now, or stops it if it is the one that plays or is about
    /// to.
    void listen(int passage) {
        if (passage < 0 || passage >= state_.passageCount()) return;
        if (passage == (cued_ >= 0 ? cued_ : state_.playing)) return hush();
        cued_ = passage;
        host_.startAudio();
        host_.cueClip(state_.passages[passage].clip);
    }

    void hush() {
        state_.playing = cued_ = -1;
        host_.stopClip();
    }

    /// The peak since the last call, and the take's time in seconds.
    void onLevel(double level, double seconds) {
        state_.level = std::max(0.0, level);
        if (state_.phase != Phase::Taking) return;
        state_.time = std::clamp(seconds, 0.0, 1e9);
        state_.levels.add(state_.time, static_cast<float>(state_.level));
    }

    void onTakeStarted(const std::string& sound) {
        state_.takeName = std::filesystem::path(sound).filename().string();
        report(state_.isLive ? "Recording. All of it goes to disk at once."
                             : "Playing. Marks go to disk at once.");
    }

    void onMarked(DeskState::Mark mark) {
        state_.marks.push_back(std::move(mark));
        if (hasRolls()) report(counted(static_cast<int>(state_.marks.size()), "mark", "marks") + " so far.");
    }

    void onTakeStopped(const std::string& sound, const std::string& marks, bool hasMarks) {
        state_.takeName = std::filesystem::path(sound).filename().string();
        state_.phase = hasMarks ? Phase::Searching : Phase::Idle;
        report(hasMarks ? "Searching…" : "Stopped. There are no marks to search for.");
        if (!hasMarks) return;
        host_.search(sound, marks, state_.fields[DeskState::Library],
                     std::filesystem::path(marks).replace_extension().string() + "-clips");
    }

    void onTakeFailed(const std::string& cause) {
        state_.phase = Phase::Idle;
        report("Stopped: " + cause, true);
    }

    void onPlace(double passage, double seconds) {
        if (passage >= 0 && passage < state_.passageCount())
            state_.passages[static_cast<std::size_t>(passage)].place = seconds;
    }

    /// What a search says after it was cancelled is ignored.
    void onProgress(double part) {
        if (isSearching()) state_.progress = std::clamp(part, 0.0, 1.0);
    }
    void onProblem(std::string text) {
        if (isSearching()) problems_.push_back(std::move(text));
    }
    void onPassage(DeskState::Passage passage) {
        if (isSearching()) state_.passages.push_back(std::move(passage));
    }

    void onSearchDone() {
        if (!isSearching()) return;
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
    }

    void onSearchFailed(const std::string& cause) {
        if (!isSearching()) return;
        state_.phase = Phase::Idle;
        report("The search failed: " + cause + ". The take and its marks are kept.", true);
    }

    /// `seconds` is the time of the clip that still plays, or negative.
    void onCued(double seconds) {
        if (cued_ < 0) return;
        const int next = std::exchange(cued_, -1);
        const bool isSwitch = state_.playing >= 0 && seconds >= 0 &&
                              state_.passages[state_.playing].mark == state_.passages[next].mark;
        if (isSwitch) onPosition(seconds);
        state_.playing = next;
        host_.playClip(isSwitch ? state_.passages[next].place : 0.0);
    }

    /// Asks where this time of the playing passage lies in each of its fellows.
    void onPosition(double seconds) {
        const int playing = state_.playing;
        if (playing < 0) return;
        for (const int other : state_.group(state_.passages[playing].mark))
            host_.askPlace(playing, other, seconds);
    }

    void onClipEnded() {
        if (!state_.isLooping) state_.playing = -1;
        if (state_.playing >= 0) host_.playClip(0);
    }

    void onClipFailed(const std::string& cause) {
        cued_ = -1;
        report("Cannot play that clip: " + cause + ".", true);
    }

private:
    static std::string counted(int count, const char* one, const char* many) {
        return std::to_string(count) + " " + (count == 1 ? one : many);
    }

    bool isSearching() const { return state_.phase == Phase::Searching; }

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

    DeskState& state_;
    DeskHost& host_;
    std::array<double, 2> rolls_{};
    std::vector<std::string> problems_;
    int cued_ = -1;
};

}  // namespace wellenwerk::passages
