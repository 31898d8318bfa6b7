// All that the annotator's desk shows.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "wellenwerk/support/ink.hpp"

namespace wellenwerk::passages {

struct DeskState {
    enum Field : std::uint8_t { Piece, Performer, PreRoll, PostRoll, Library, Output, SoundFile, kFields };
    static constexpr std::array<Ink, 8> kColours{0xF0A63C, 0x58B4F0, 0x7FD18B, 0xF07886,
                                                 0xB79CF2, 0x54D2C8, 0xE8DC6A, 0xC9CFD8};
    static constexpr int kPadsOnPage = 12, kMarkRows = 7, kMatchRows = 6;
    enum class Phase : std::uint8_t { Idle, Taking, Closing, Searching };

    struct Button {
        std::string name;
        Ink ink;
    };
    struct Mark {
        std::string label;
        double start, end;
    };
    struct Passage {
        std::string label, name, clip;
        double start, end, score;
        int mark;          ///< The number of its marked passage.
        double place = 0;  ///< Where the music that sounds now is in this one, in seconds.
    };

    /// The loudest level in each stretch of a take. The stretches grow with it.
    struct Levels {
        std::array<float, 240> peaks{};
        double span = 15;

        void add(double seconds, float peak) {
            for (; seconds >= span; span *= 2) {
                for (std::size_t i = 0; i < peaks.size(); ++i)
                    peaks[i] = 2 * i < peaks.size() ? std::max(peaks[2 * i], peaks[2 * i + 1]) : 0;
            }
            float& kept = peaks[static_cast<std::size_t>(seconds / span * static_cast<double>(peaks.size()))];
            kept = std::max(kept, peak);
        }
    };

    std::array<std::string, kFields> fields{"", "", "5", "2", "", "~/Music/Wellenwerk", ""};
    std::vector<Button> buttons{{"Beautiful", kColours[0]},
                                {"Timing", kColours[1]},
                                {"Dynamics", kColours[2]},
                                {"Question", kColours[3]}};
    bool isLive = true, isLooping = false, isEditing = false;
    int focus = -1;           ///< A field, or kFields and a button's number.
    bool isSelected = false;  ///< The next letter replaces the text.
    int pressed = -1;

    Phase phase = Phase::Idle;
    std::string status = "Ready.", takeName;
    bool isTrouble = false;
    double time = 0, level = 0, progress = 0;
    Levels levels;
    std::vector<Mark> marks;

    std::vector<Passage> passages;
    int shownMark = 0, playing = -1;
    int padPage = 0, markPage = 0, matchPage = 0;

    int buttonCount() const { return static_cast<int>(buttons.size()); }
    int passageCount() const { return static_cast<int>(passages.size()); }

    Ink inkOfLabel(const std::string& label) const {
        for (const Button& button : buttons) {
            if (button.name == label) return button.ink;
        }
        return kColours.back();
    }
    /// A marked passage and its matches; or, for -1, the marked passages.
    std::vector<int> group(int mark) const {
        std::vector<int> numbers;
        for (int i = 0; i < passageCount(); ++i) {
            if (passages[i].mark == (mark < 0 ? i : mark)) numbers.push_back(i);
        }
        return numbers;
    }
};

}  // namespace wellenwerk::passages
