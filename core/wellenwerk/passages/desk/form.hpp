// What the pointer and the keys do on the annotator's desk.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/desk/control.hpp"
#include "wellenwerk/passages/desk/flow.hpp"

namespace wellenwerk::passages {

class DeskForm {
public:
    DeskForm(DeskState& state, DeskFlow& flow, DeskHost& host) : state_(state), flow_(flow), host_(host) {}

    /// Of the controls under the pointer, the last is on top.
    void press(const std::vector<DeskControl>& controls, Point at) {
        const auto hit = std::find_if(controls.rbegin(), controls.rend(),
                                      [&](const DeskControl& control) { return control.area.holds(at); });
        state_.focus = -1;
        if (hit != controls.rend()) operate(DeskControl(*hit), at);
    }

    void type(std::uint32_t code) {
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
        } else if (typed.size() < kLongestText) {
            text::detail::appendUtf8(typed, code);
        }
        focus < DeskState::kFields ? host_.keepField(focus) : host_.keepButtons();
    }

    void shortcut(int code) {
        if (state_.focus < 0 && state_.phase == DeskState::Phase::Taking && code >= '1' && code <= '9')
            flow_.press(code - '1');
    }

    void setLive(bool isLive) {
        if (state_.phase != DeskState::Phase::Idle) return;
        state_.isLive = isLive;
        host_.keepLive();
    }
    void setLoop(bool isLooping) {
        state_.isLooping = isLooping;
        host_.keepLoop();
    }

private:
    using Control = DeskControl;
    static constexpr std::size_t kLongestText = 500;  // in bytes

    void operate(const Control& control, Point at) {
        const int number = control.number;
        const bool isIdle = state_.phase == DeskState::Phase::Idle;
        switch (control.kind) {
            case Control::Focus:
                return setFocus(number);
            case Control::Choose:
                return host_.choose(static_cast<DeskState::Field>(number));
            case Control::Reopen:
                return isIdle ? host_.chooseTake() : void();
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
        host_.keepButtons();
    }

    void seek(double part) {
        if (state_.playing < 0) return;
        const DeskState::Passage& passage = state_.passages[state_.playing];
        host_.playClip(part * (passage.end - passage.start));
    }

    void setFocus(int focus) {
        state_.focus = focus;
        state_.isSelected = true;
    }

    DeskState& state_;
    DeskFlow& flow_;
    DeskHost& host_;
};

}  // namespace wellenwerk::passages
