// [passage_desk]: the annotator's face. It turns the pointer, the keys and messages into the flow's steps.
#pragma once

#include "../view/view.hpp"
#include "desk_flow.hpp"
#include "desk_painter.hpp"

namespace wellenwerk::pd {

class PassageDesk : public View {
public:
    explicit PassageDesk(const Outlet& outlet)
        : owner_(outlet.owner), outlet_(outlet.outlet), flow_(state_, outlet_) {}

    void paint(Picture& picture, Surface) override { DeskPainter(state_, picture, controls_).paint(); }

    bool receive(const std::string& name, Atoms atoms) override {
        const int number = static_cast<int>(std::clamp(numberAt(atoms, 0), -1.0, 1e6));
        for (int id = 0; id < DeskState::kFields; ++id) {
            if (name != DeskState::kKeys[id]) continue;
            std::string text;
            for (int i = 0; i < atoms.size(); ++i) text += (i > 0 ? " " : "") + textAt(atoms, i);
            state_.fields[id] = text;
            return keep(id), true;
        }
        if (name == "take") return flow_.fromTake(textAt(atoms, 0), atoms), true;
        if (name == "search") return flow_.fromSearch(textAt(atoms, 0), atoms), true;
        if (name == "player") return flow_.fromPlayer(textAt(atoms, 0), atoms), true;
        if (name == "buttons") return setButtons(atoms), true;
        if (name == "start" || name == "stop") owner_.leaveOut(name, atoms, 0);
        if (name == "reopen") owner_.leaveOut(name, atoms, 1);
        if (name == "live" || name == "loop" || name == "press" || name == "listen" || name == "key")
            checkNumbers(owner_, name, atoms, 0, 1);
        if (name == "live") return setLive(number != 0), true;
        if (name == "loop") return setLoop(number != 0), true;
        if (name == "start") return flow_.start(), true;
        if (name == "stop") return flow_.stop(), true;
        if (name == "press") return flow_.press(number - 1), true;
        if (name == "listen") return flow_.listen(number), true;
        if (name == "reopen") return flow_.reopen(textAt(atoms, 0)), true;
        if (name == "key") return shortcut(number), true;
        return false;
    }

    void point(const Pointer& pointer) override {
        if (pointer.phase == Pointer::Release) state_.pressed = -1;
        if (pointer.phase != Pointer::Press) return;
        const double scale = DeskPainter::scaleFor(pointer.size);
        const Point at{pointer.at.x / scale, pointer.at.y / scale};
        const auto hit = std::find_if(controls_.rbegin(), controls_.rend(),
                                      [&](const DeskControl& control) { return control.area.holds(at); });
        state_.focus = -1;
        if (hit != controls_.rend()) operate(DeskControl(*hit), at);
        if (pointer.surface == Surface::Window && std::exchange(state_.focus, -1) >= 0)
            flow_.report("Type in the patch's own window.");
    }

    void key(const std::string& name) override {
        if (name.size() == 1) shortcut(name[0]);
    }

    bool takesText() const override { return true; }

    void type(std::uint32_t code) override {
        const int focus = state_.focus;
        if (focus < 0 || focus >= DeskState::kFields + state_.buttonCount()) return;
        if (code == '\t')
            return setFocus((focus + 1) % (focus < DeskState::kFields
                                               ? DeskState::SoundFile
                                               : DeskState::kFields + state_.buttonCount()));
        const bool isErasing = code == '\b' || code == 127;
        if (code < ' ' && !isErasing) return setFocus(-1);
        std::string& typed = focus < DeskState::kFields ? state_.fields[focus]
                                                        : state_.buttons[focus - DeskState::kFields].name;
        if (std::exchange(state_.isSelected, false)) typed.clear();
        if (isErasing) {
            while (!typed.empty() && (typed.back() & 0xC0) == 0x80) typed.pop_back();
            if (!typed.empty()) typed.pop_back();
        } else if (typed.size() < MAXPDSTRING / 2) {
            text::detail::appendUtf8(typed, code);
        }
        focus < DeskState::kFields ? keep(focus) : keepButtons();
    }

private:
    using Control = DeskControl;

    void operate(const Control& control, Point at) {
        const int number = control.number;
        const bool isIdle = state_.phase == DeskState::Phase::Idle;
        switch (control.kind) {
            case Control::Focus:
                return setFocus(number);
            case Control::Choose:
                return say(outlet_, "choose", {DeskState::kKeys[number]});
            case Control::Reopen:
                return isIdle ? say(outlet_, "choose", {"reopen"}) : void();
            case Control::Live:
                return setLive(number != 0);
            case Control::Loop:
                return setLoop(!state_.isLooping);
            case Control::Transport:
                return isIdle ? flow_.start() : flow_.stop();
            case Control::Pad:
                return flow_.press(state_.pressed = number);
            case Control::Listen:
                return flow_.listen(number);
            case Control::Seek:
                return seek((at.x - control.area.x) / control.area.width);
            case Control::Edit:
                state_.isEditing = !state_.isEditing;
                return;
            case Control::PadPage:
                state_.padPage = number;
                return;
            case Control::MarkPage:
                state_.markPage = number;
                return;
            case Control::MatchPage:
                state_.matchPage = number;
                return;
            case Control::Show:
                state_.shownMark = number;
                state_.matchPage = 0;
                return flow_.listen(number);
            case Control::Add:
            case Control::Remove:
            case Control::Colour:
                return edit(control.kind, number);
        }
    }

    void edit(Control::Kind kind, int number) {
        const auto& colours = DeskState::kColours;
        const int count = state_.buttonCount();
        if (kind == Control::Add) {
            state_.buttons.push_back({"Mark " + std::to_string(count + 1), colours[count % colours.size()]});
            state_.padPage = count / DeskState::kPadsOnPage;
            setFocus(DeskState::kFields + count);
        } else if (number < count && kind == Control::Colour) {
            Ink& ink = state_.buttons[number].ink;
            ink = colours[(std::find(colours.begin(), colours.end(), ink) - colours.begin() + 1) %
                          colours.size()];
        } else if (number < count && count > 1) {
            state_.buttons.erase(state_.buttons.begin() + number);
        }
        keepButtons();
    }

    void seek(double part) {
        if (state_.playing < 0) return;
        const DeskState::Passage& passage = state_.passages[state_.playing];
        say(outlet_, "player", {"play", part * (passage.end - passage.start)});
    }

    void shortcut(int code) {
        if (state_.focus < 0 && state_.phase == DeskState::Phase::Taking && code >= '1' && code <= '9')
            flow_.press(code - '1');
    }

    void setFocus(int focus) {
        state_.focus = focus;
        state_.isSelected = true;
    }
    void setLive(bool isLive) {
        if (state_.phase != DeskState::Phase::Idle) return;
        state_.isLive = isLive;
        say(outlet_, "keep", {"live", isLive ? 1.0 : 0.0});
    }
    void setLoop(bool isLooping) {
        state_.isLooping = isLooping;
        say(outlet_, "keep", {"loop", isLooping ? 1.0 : 0.0});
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

    void keep(int field) { say(outlet_, "keep", {DeskState::kKeys[field], state_.fields[field]}); }
    void keepButtons() {
        std::vector<Word> words{"buttons"};
        for (const DeskState::Button& button : state_.buttons) {
            std::ostringstream colour;
            colour << std::hex << (button.ink | 1 << 24);
            words.insert(words.end(), {button.name, "#" + colour.str().substr(1)});
        }
        say(outlet_, "keep", words);
    }

    Owner owner_;
    t_outlet* outlet_;
    DeskState state_;
    DeskFlow flow_;
    std::vector<DeskControl> controls_;
};

}  // namespace wellenwerk::pd
