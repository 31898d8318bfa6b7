// Draws the annotator's desk, and notes where each of its controls lies.
#pragma once

#include <cmath>

#include "desk_brush.hpp"
#include "wellenwerk/passages/desk/state.hpp"

namespace wellenwerk::pd {

using passages::DeskState;

class DeskPainter : public DeskBrush {
public:
    DeskPainter(const DeskState& state, Picture& picture, std::vector<DeskControl>& controls)
        : DeskBrush(picture, controls), state_(state) {}

    void paint() {
        controls_.clear();
        picture_.rectangle({0, 0}, picture_.size(), kGround);
        paintForm();
        paintPads();
        paintTake();
        paintResults();
    }

private:
    using Phase = DeskState::Phase;

    static std::string clock(double seconds) {
        const auto whole = static_cast<long>(std::clamp(seconds, 0.0, 1e9));
        return std::to_string(whole / 60) + ":" + std::to_string(100 + whole % 60).substr(1);
    }

    void entry(int number, Area area, const std::string& text, const char* hint, bool isPath = false) {
        const bool hasFocus = state_.focus == number;
        const bool isSelected = hasFocus && state_.isSelected && !text.empty();
        fill(area, hasFocus ? kAccent : kWell);
        fill({area.x + 1, area.y + 1, area.width - 2, area.height - 2}, isSelected ? 0x5A4526 : kWell);
        const bool isHint = text.empty() && !hasFocus;
        const std::string shown = fitted(text, area.width - 20, 14, isPath || hasFocus);
        write(area.x + 9, area.middle(), isHint ? hint : shown + (hasFocus && !isSelected ? "|" : ""),
              isHint ? kFaint : kInk, 14);
        controls_.push_back({Control::Focus, number, area});
    }
    void field(DeskState::Field id, Area area, const char* title, const char* hint, bool isPath = false) {
        write(area.x, area.y - 11, title, kDim, 12);
        if (isPath) {
            area.width -= 42;
            key({Control::Choose, id, {area.right() + 6, area.y, 36, area.height}}, "…");
        }
        entry(id, area, state_.fields[id], hint, isPath);
    }

    void paintForm() {
        fill({0, 0, 300, kSize.y}, kCard, 0);
        write(16, 28, "Annotator", kInk, 22);
        field(DeskState::Piece, {16, 74, 268, 32}, "Piece", "what is played");
        field(DeskState::Performer, {16, 132, 268, 32}, "Performer", "who plays it");
        field(DeskState::PreRoll, {16, 190, 130, 32}, "Pre-roll (s)", "0");
        field(DeskState::PostRoll, {154, 190, 130, 32}, "Post-roll (s)", "0");
        field(DeskState::Library, {16, 248, 268, 32}, "Library folder", "the other performances", true);
        field(DeskState::Output, {16, 306, 268, 32}, "Output folder", "for takes, marks and clips", true);
        key({Control::Live, 1, {16, 356, 130, 34}}, "Live input", state_.isLive ? kDim : kWell);
        key({Control::Live, 0, {154, 356, 130, 34}}, "Play a file", state_.isLive ? kWell : kDim);
        if (state_.isLive) {
            write(16, 407, "Input level", kDim, 12);
            fill({16, 424, 268, 14}, kWell, 4);
            const double part = std::clamp(1 + std::log10(state_.level + 1e-9) / 3, 0.0, 1.0);
            fill({16, 424, 268 * part, 14}, part == 0 ? kWell : state_.level >= 0.99 ? kRed : kGreen, 4);
        } else {
            field(DeskState::SoundFile, {16, 418, 268, 32}, "Sound file", "the performance to hear", true);
        }
        const bool isIdle = state_.phase == Phase::Idle;
        const bool isSearching = state_.phase == Phase::Searching;
        key({Control::Transport, 0, {16, 466, 268, 64}},
            isIdle        ? "Start"
            : isSearching ? "Cancel"
                          : "Stop",
            isIdle        ? kGreen
            : isSearching ? kDim
                          : kRed,
            24);
        fill({16, 536, 268 * state_.progress, 4}, isSearching ? kAccent : kCard, 0);
        paintStatus();
    }

    void paintStatus() {
        std::string rest = state_.status;
        for (int row = 0; row < 5; ++row) {
            std::string line = fitted(rest, 268, 13);
            if (line != rest && row < 4) {
                const std::size_t gap = line.find_last_of(" /");
                line = rest.substr(0, gap == line.npos ? line.size() - std::string("…").size() : gap + 1);
            }
            rest.erase(0, line.size());
            write(16, 556 + 17 * row, line, state_.isTrouble ? kRed : kDim);
        }
    }

    void paintPads() {
        key({Control::Edit, 0, {924, 110, 100, 28}}, state_.isEditing ? "Done" : "Edit buttons",
            state_.isEditing ? kAccent : kWell);
        if (state_.isEditing) key({Control::Add, 0, {836, 110, 80, 28}}, "Add");
        write(316, 124, state_.isEditing ? "Click a name to change it" : "Press at a moment of interest",
              kDim);
        const auto [first, last] =
            page(Control::PadPage, state_.padPage, state_.buttonCount(), DeskState::kPadsOnPage, 824, 110);
        const int count = std::min(state_.buttonCount(), DeskState::kPadsOnPage);
        const int rows = count > 4 ? 2 : 1;
        const int columns = std::max(1, (count + rows - 1) / rows);
        const double width = 716.0 / columns, height = 188.0 / rows;
        for (int i = first; i < last; ++i) {
            const int row = (i - first) / columns;
            paintPad(i, {316 + (i - first) % columns * width, 146 + row * height, width - 8, height - 8});
        }
    }

    void paintPad(int number, Area area) {
        const DeskState::Button& button = state_.buttons[number];
        const bool isTaking = state_.phase == Phase::Taking;
        const Ink ink =
            mixed(button.ink, isTaking ? kInk : kGround, isTaking ? 0.6 * (state_.pressed == number) : 0.25);
        fill(area, ink, 12);
        if (state_.isEditing) {
            entry(DeskState::kFields + number, {area.x + 6, area.middle() - 35, area.width - 12, 32},
                  button.name, "name");
            key({Control::Colour, number, {area.x + 6, area.middle() + 3, area.width - 50, 32}}, "Colour");
            return key({Control::Remove, number, {area.right() - 38, area.middle() + 3, 32, 32}}, "×");
        }
        const double height = std::min(22.0, area.width / 7);
        const Ink text = (ink >> 8 & 255) < 80 ? kInk : kGround;
        write(area.x + area.width / 2, area.middle(), fitted(button.name, area.width - 8, height), text,
              height, Align::Centre);
        write(area.x + 10, area.y + 14, number < 9 ? std::to_string(number + 1) : "", mixed(ink, text, 0.6),
              12);
        controls_.push_back({Control::Pad, number, area});
    }

    void paintTake() {
        const Area strip{316, 44, 708, 54};
        const DeskState::Levels& levels = state_.levels;
        const auto xOf = [&](double time) {
            return strip.x + strip.width * std::clamp(time / levels.span, 0.0, 1.0);
        };
        write(316, 26, state_.takeName.empty() ? "No take yet" : fitted(state_.takeName, 580, 15), kDim, 15);
        write(1024, 26, clock(state_.time), state_.phase == Phase::Taking ? kRed : kDim, 22, Align::Right);
        fill(strip, kCard);
        std::vector<Point> outline(2 * levels.peaks.size());
        for (std::size_t i = 0; i < levels.peaks.size(); ++i) {
            const double x =
                xOf(levels.span * static_cast<double>(i) / static_cast<double>(levels.peaks.size()));
            const double half = 0.5 + 19 * std::sqrt(std::min(1.0f, levels.peaks[i]));
            outline[i] = at(x, strip.middle() - 4 - half);
            outline[outline.size() - 1 - i] = at(x, strip.middle() - 4 + half);
        }
        picture_.polygon(outline, kFaint);
        constexpr std::size_t kMostShown = 200;
        for (std::size_t i = state_.marks.size() - std::min(state_.marks.size(), kMostShown);
             i < state_.marks.size(); ++i) {
            const DeskState::Mark& mark = state_.marks[i];
            fill({xOf(mark.start), strip.y + 46, std::max(3.0, xOf(mark.end) - xOf(mark.start)), 6},
                 state_.inkOfLabel(mark.label), 2);
        }
        fill({xOf(state_.time), strip.y, 2, strip.height}, state_.phase == Phase::Taking ? kRed : kCard, 0);
    }

    void paintResults() {
        key({Control::Reopen, 0, {894, 342, 130, 28}}, "Search a take…");
        fill({316, 378, 708, 250}, kCard);
        write(316, 356, "Passages", kDim);
        if (state_.passages.empty()) {
            return write(670, 502,
                         "After Stop, each marked passage appears here, in every performer's hands.", kFaint,
                         14, Align::Centre);
        }
        const std::vector<int> marks = state_.group(-1);
        const auto [first, last] = page(Control::MarkPage, state_.markPage, static_cast<int>(marks.size()),
                                        DeskState::kMarkRows, 516, 342);
        for (int i = first; i < last; ++i) {
            const DeskState::Passage& mark = state_.passages[marks[i]];
            const Area area{322, 384.0 + 34 * (i - first), 194, 32};
            fill(area, marks[i] == state_.shownMark ? kWell : kCard);
            picture_.disc(at(336, area.middle()), 6 * scale_, state_.inkOfLabel(mark.label));
            write(350, area.middle(), fitted(mark.label, 116, 14), kInk, 14);
            write(508, area.middle(), clock(mark.start), kDim, 12, Align::Right);
            controls_.push_back({Control::Show, marks[i], area});
        }
        paintMatches();
    }

    void paintMatches() {
        const std::vector<int> group = state_.group(state_.shownMark);
        const int count = static_cast<int>(group.size());
        write(532, 356, count > 1 ? "Click a name to switch performer" : "No match for this passage", kDim);
        key({Control::Loop, 0, {830, 342, 56, 28}}, "Loop", state_.isLooping ? kAccent : kWell);
        double longest = 1e-3;
        for (const int i : group)
            longest = std::max(longest, state_.passages[i].end - state_.passages[i].start);
        const auto [first, last] =
            page(Control::MatchPage, state_.matchPage, count, DeskState::kMatchRows, 1016, 596);
        const double height = count > DeskState::kMatchRows ? 35 : 40;
        for (int i = first; i < last; ++i)
            paintMatch(group[i], {528, 384 + height * (i - first), 490, height - 2}, longest);
    }

    /// The bars share one scale of time, so a slower performance has a longer one.
    void paintMatch(int number, Area area, double longest) {
        const DeskState::Passage& passage = state_.passages[number];
        const bool isPlaying = state_.playing == number;
        const Ink ink = state_.inkOfLabel(passage.label);
        const double y = area.middle(), length = std::max(1e-3, passage.end - passage.start);
        fill(area, isPlaying ? kWell : kCard);
        if (isPlaying) {
            fill({538, y - 6, 12, 12}, ink, 0);
        } else {
            picture_.polygon({at(539, y - 7), at(551, y), at(539, y + 7)}, kDim);
        }
        write(562, y - 7, fitted(passage.name, 190, 14), kInk, 14);
        const long tenths = std::lround(10 * length);
        write(562, y + 9,
              "at " + clock(passage.start) + ",  " + std::to_string(tenths / 10) + "." +
                  std::to_string(tenths % 10) + " s",
              kDim, 11);
        write(1010, y,
              passage.mark == number ? "marked" : std::to_string(std::lround(100 * passage.score)) + " %",
              kDim, 12, Align::Right);
        const Area bar{760, y - 9, 196 * length / longest, 18};
        fill(bar, mixed(ink, kCard, isPlaying ? 0.45 : 0.72), 4);
        const bool isFollowing = state_.playing >= 0 && state_.passages[state_.playing].mark == passage.mark;
        if (isFollowing)
            fill({bar.x, bar.y, bar.width * std::clamp(passage.place / length, 0.0, 1.0), 18},
                 mixed(ink, kCard, isPlaying ? 0 : 0.45), 4);
        controls_.push_back({Control::Listen, number, area});
        if (isPlaying) controls_.push_back({Control::Seek, number, bar});
    }

    const DeskState& state_;
};

}  // namespace wellenwerk::pd
