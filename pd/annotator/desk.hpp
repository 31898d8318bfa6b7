// [passage_desk]: the annotator's face. It reaches a take, a search and a player by messages.
#pragma once

#include "../view/view.hpp"
#include "../words.hpp"
#include "desk_painter.hpp"
#include "wellenwerk/passages/desk/form.hpp"

namespace wellenwerk::pd {

class PassageDesk : public View, passages::DeskHost {
public:
    explicit PassageDesk(const Outlet& outlet) : owner_(outlet.owner), outlet_(outlet.outlet) {}

    void paint(Picture& picture, Surface) override { DeskPainter(state_, picture, controls_).paint(); }

    /// The form is no setting of the box, since [wellenwerk_settings] keeps it.
    State contents() const override {
        State all;
        for (int id = 0; id < DeskState::kFields; ++id) {
            const std::string& text = state_.fields[id];
            all.push_back(naming(kKeys[id], text.empty() ? nullptr : gensym(text.c_str())));
        }
        all.insert(all.end(), {{"live", {state_.isLive ? 1.0 : 0.0}},
                               {"loop", {state_.isLooping ? 1.0 : 0.0}},
                               {"buttons", buttonWords()}});
        return all;
    }

    bool receive(const std::string& name, Atoms atoms) override {
        const int number = static_cast<int>(std::clamp(numberAt(atoms, 0), -1.0, 1e6));
        for (int id = 0; id < DeskState::kFields; ++id) {
            if (name != kKeys[id]) continue;
            std::string text;
            for (int i = 0; i < atoms.size(); ++i) text += (i > 0 ? " " : "") + textAt(atoms, i);
            state_.fields[id] = text;
            return keepField(id), true;
        }
        if (name == "take") return fromTake(textAt(atoms, 0), atoms), true;
        if (name == "search") return fromSearch(textAt(atoms, 0), atoms), true;
        if (name == "player") return fromPlayer(textAt(atoms, 0), atoms), true;
        if (name == "buttons") return setButtons(atoms), true;
        if (name == "start" || name == "stop") owner_.leaveOut(name, atoms, 0);
        if (name == "reopen") owner_.leaveOut(name, atoms, 1);
        if (name == "live" || name == "loop" || name == "press" || name == "listen" || name == "key")
            checkNumbers(owner_, name, atoms, 0, 1);
        if (name == "live") return form_.setLive(number != 0), true;
        if (name == "loop") return form_.setLoop(number != 0), true;
        if (name == "start") return flow_.start(), true;
        if (name == "stop") return flow_.stop(), true;
        if (name == "press") return flow_.press(number - 1), true;
        if (name == "listen") return flow_.listen(number), true;
        if (name == "reopen") return flow_.reopen(textAt(atoms, 0)), true;
        if (name == "key") return form_.shortcut(number), true;
        return false;
    }

    void point(const Pointer& pointer) override {
        if (pointer.phase == Pointer::Release) state_.pressed = -1;
        if (pointer.phase != Pointer::Press) return;
        const double scale = DeskPainter::scaleFor(pointer.size);
        form_.press(controls_, {pointer.at.x / scale, pointer.at.y / scale});
        if (pointer.surface == Surface::Window && std::exchange(state_.focus, -1) >= 0)
            flow_.report("Type in the patch's own window.");
    }

    void key(const std::string& name) override {
        if (name.size() == 1) form_.shortcut(name[0]);
    }

    bool takesText() const override { return true; }

    void type(std::uint32_t code) override { form_.type(code); }

private:
    using Text = const std::string&;
    /// The fields' messages.
    static constexpr std::array<const char*, DeskState::kFields> kKeys{
        "piece", "performer", "preroll", "postroll", "library", "output", "file"};
    static constexpr const char* kCause = "Pd's window says why";

    void fromTake(Text news, Atoms atoms) {
        if (news == "level") flow_.onLevel(numberAt(atoms, 1), numberAt(atoms, 2));
        if (news == "started") flow_.onTakeStarted(textAt(atoms, 1));
        if (news == "marked") flow_.onMarked({textAt(atoms, 1), numberAt(atoms, 2), numberAt(atoms, 3)});
        if (news == "stopped")
            flow_.onTakeStopped(textAt(atoms, 1), textAt(atoms, 2), numberAt(atoms, 3) > 0);
        if (news == "failed") flow_.onTakeFailed(textAt(atoms, 2));
    }

    void fromSearch(Text news, Atoms atoms) {
        if (news == "place") flow_.onPlace(numberAt(atoms, 1), numberAt(atoms, 2));
        if (news == "progress") flow_.onProgress(numberAt(atoms, 1));
        if (news == "problem") flow_.onProblem(textAt(atoms, 1));
        if (news == "done") flow_.onSearchDone();
        if (news == "failed") flow_.onSearchFailed(kCause);
        if (news != "mark" && news != "match") return;
        flow_.onPassage({textAt(atoms, 2), textAt(atoms, 9), textAt(atoms, 7), numberAt(atoms, 4),
                         numberAt(atoms, 5), numberAt(atoms, 6),
                         static_cast<int>(std::clamp(numberAt(atoms, 8), 0.0, 1e6))});
    }

    void fromPlayer(Text news, Atoms atoms) {
        if (news == "cued") flow_.onCued(numberAt(atoms, 1));
        if (news == "position") flow_.onPosition(numberAt(atoms, 1));
        if (news == "ended") flow_.onClipEnded();
        if (news == "failed") flow_.onClipFailed(kCause);
    }

    /// Each name may be followed by its colour.
    void setButtons(Atoms atoms) {
        if (atoms.empty()) return;
        state_.buttons.clear();
        state_.focus = -1;
        for (int i = 0; i < atoms.size(); ++i) {
            const std::string word = textAt(atoms, i + 1);
            const bool hasColour = word.size() == 7 && word[0] == '#';
            const Ink usual = DeskState::kColours[state_.buttons.size() % DeskState::kColours.size()];
            state_.buttons.push_back(
                {textAt(atoms, i),
                 hasColour ? static_cast<Ink>(std::strtoul(&word[1], nullptr, 16)) & 0xFFFFFF : usual});
            i += hasColour ? 1 : 0;
        }
        keepButtons();
    }

    void startAudio() override { say(outlet_, "dsp", {1.0}); }
    void recordTake(Text folder, Text name) override { say(outlet_, "take", {"record", folder, name}); }
    void playTake(Text folder, Text sound) override { say(outlet_, "take", {"play", folder, sound}); }
    void recallTake(Text folder, Text sound) override { say(outlet_, "take", {"recall", folder, sound}); }
    void mark(Text label, double before, double after) override {
        say(outlet_, "take", {"mark", label, before, after});
    }
    void stopTake() override { say(outlet_, "take", {"stop"}); }

    void search(Text sound, Text marks, Text library, Text clips) override {
        say(outlet_, "search", {"output", clips});
        say(outlet_, "search", {"repeats", 1.0});
        say(outlet_, "search", {"find", sound, marks, library});
    }
    void cancelSearch() override { say(outlet_, "search", {"cancel"}); }
    void askPlace(int from, int to, double seconds) override {
        say(outlet_, "search", {"place", static_cast<double>(from), static_cast<double>(to), seconds});
    }

    void cueClip(Text path) override { say(outlet_, "player", {"cue", path}); }
    void playClip(double seconds) override { say(outlet_, "player", {"play", seconds}); }
    void stopClip() override { say(outlet_, "player", {"stop"}); }

    void choose(DeskState::Field field) override { say(outlet_, "choose", {kKeys[field]}); }
    void chooseTake() override { say(outlet_, "choose", {"reopen"}); }

    void keepField(int field) override { say(outlet_, "keep", {kKeys[field], state_.fields[field]}); }
    void keepLive() override { say(outlet_, "keep", {"live", state_.isLive ? 1.0 : 0.0}); }
    void keepLoop() override { say(outlet_, "keep", {"loop", state_.isLooping ? 1.0 : 0.0}); }
    void keepButtons() override {
        std::vector<Word> words = buttonWords();
        words.insert(words.begin(), "buttons");
        say(outlet_, "keep", words);
    }
    std::vector<Word> buttonWords() const {
        std::vector<Word> words;
        for (const DeskState::Button& button : state_.buttons) {
            std::ostringstream colour;
            colour << std::hex << (button.ink | 1 << 24);
            words.insert(words.end(), {button.name, "#" + colour.str().substr(1)});
        }
        return words;
    }

    Owner owner_;
    t_outlet* outlet_;
    DeskState state_;
    passages::DeskFlow flow_{state_, *this};
    passages::DeskForm form_{state_, flow_, *this};
    std::vector<DeskControl> controls_;
};

}  // namespace wellenwerk::pd
