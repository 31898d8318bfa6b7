// Text that people write: tables, layouts, patterns, labels and arguments.
#include "cli/directivity/calibrate.hpp"
#include "cli/passages/marks.hpp"
#include "target.hpp"
#include "wellenwerk/directivity/layout_file.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"
#include "wellenwerk/directivity/sphere_net.hpp"
#include "wellenwerk/passages/annotation.hpp"

namespace wellenwerk::fuzz {
namespace {

using namespace directivity;

std::string asUtf16(const std::string& ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char letter : ascii) bytes += {letter, '\0'};
    return bytes;
}

Seeds tableSeeds() {
    return {"sep=;\r\n# note\r\nname;\"a \"\"b\"\"\";1.234,5\r\nx;-2e3;16 000\r\n",
            asUtf16("a\t1.5\nb\t+2\n"), "\xEF\xBB\xBF\xE2\x88\x92 1|30\xC2\xB0\n// c\n",
            "caf\xE9 1 2\n'3 4 5\n"};
}

void readTable(const std::string& input) {
    const TableText table(input, "table");
    for (const TableText::Row& row : table.rows()) {
        require(row.size() > 0 && !row.cells.back().empty(), "a row's last cell is not empty");
        for (int column = 0; column < row.size(); ++column) {
            require(TableText::quoted(row[column]).size() < 50, "a message shows only a cell's start");
            if (row.isNumber(column))
                require(std::isfinite(table.number(row, column, "value")), "a number is finite");
        }
    }
}

Seeds layoutSeeds() {
    return {"mic,azimuth,elevation,radius,gain_db\n2,0,0,1.4,0\n1,90,30,2,-3 dB\n",
            "1 0 0\n2 120 0\n3 240 0\n", "Ring\nx (cm);y;z;gain\n100;0;0;1\n0;1,5;20;0,5\n",
            "azimuth (rad)\tr\n0\t1m\n3.14\t1\n"};
}

void readLayout(const std::string& input) {
    const LayoutFile file{TableText(input, "layout")};
    require(file.positions.size() >= 2 && file.positions.size() <= kMaxMicrophones, "2 to 64 microphones");
    for (const float value : file.interleaved()) require(std::abs(value) <= 1000, "a layout is bounded");
}

Seeds patternSeeds() {
    Pattern peaks = saxophonePattern();
    peaks.directions.resize(2);
    peaks.peaks.resize(2);
    return {patternText(peaks), patternText({2, {{0, 0}, {90, 45}}, {BandGains{}, BandGains{-6}}, {}}),
            "name;az;el;125 Hz;1k\na;0;0;0;-inf\nb;90;0;-1,5;-3\nc;180;0;-6;-9\nd;0;90;-2;-4\n",
            "az,el,1000\n0,0,0\n0.01,0,1\n0,0.01,2\n45,0,3\n90,0,4\n270,-30,5\n"};
}

void readPatternText(const std::string& input) {
    const Pattern pattern = parsePattern(input, "pattern");
    const std::size_t count = pattern.directions.size();
    require(count > 0 && pattern.gains.size() + pattern.peaks.size() == count, "an entry for each direction");
    try {
        require(parsePattern(patternText(pattern), "copy").directions.size() == count, "a copy is whole");
    } catch (const TableError& error) {
        require(false, error.what());
    }
    if (pattern.gains.empty()) return;
    const SphereNet net(pattern.directions);
    require(net.faces.size() == 2 * net.points.size() - 4, "the net is closed");
}

void check(const cli::LabelledMark& mark) {
    require(std::isfinite(mark.start) && std::isfinite(mark.end) && mark.start <= mark.end,
            "a mark's times are finite and in order");
    require(!mark.label.empty() && mark.label.find_first_of("\t\n") == std::string::npos,
            "a label is one cell");
}

std::string waveWithCue() {
    const auto four = [](int number) { return std::string{static_cast<char>(number), 0, 0, 0}; };
    return "RIFF" + four(0) + "WAVEfmt " + four(8) + four(1) + four(100) + "cue " + four(28) + four(1) +
           four(1) + four(0) + "data" + four(0) + four(0) + four(50) + "LIST" + four(36) + "adtllabl" +
           four(8) + four(1) + four('a') + "ltxt" + four(8) + four(1) + four(100);
}

Seeds labelSeeds() {
    return {
        passages::TakeMark{1.5, 4, "theme"}.line() + "\\\t100\t200\n" + passages::TakeMark{7, 7, ""}.line(),
        "Title\nlabel;start;end\n\"a;b\";0:01:23,5;1:30\n",
        "12.5 theme\n13 14 s two words\n",
        asUtf16("1,2,a,b\r\n# note\r\n"),
        "#,Name,Start (ms),End,Length\nR1,a,0:12.0,21000,9 s\n",
        "Name\tIn (29.97 fps)\tDuration\na\t00;01;00;02\t00:00:09:00\n",
        "1. [0:12 - 0:21] a\nb 0:30 to 0:40\n",
        "tier\t\t0:12\t12\t0:21\t21\ta\n",
        waveWithCue()};
}

void readLabels(const std::string& input) {
    const std::string path = fileWith("sound.txt", input);
    require(passages::findMarks("takes", "sound.wav").count <= static_cast<int>(input.size()),
            "a line per mark");
    const cli::LabelFile file(path);
    for (const cli::LabelledMark& mark : file.marks()) check(mark);
}

void readMicrophones(const std::string& input) {
    for (const int microphone : cli::parseMicrophones(input))
        require(microphone >= 0 && microphone < kMaxMicrophones, "a microphone exists");
}

void readTakeName(const std::string& input) {
    const std::string name = passages::fileNameOf(input);
    require(!name.empty() && name[0] != '.' && name.find_first_of("/\\") == name.npos,
            "a take stays in its folder");
}

const Registration kTablesTargets[] = {
    {"table", {tableSeeds, readTable}},
    {"layout", {layoutSeeds, readLayout}},
    {"pattern-text", {patternSeeds, readPatternText}},
    {"labels", {labelSeeds, readLabels}},
    {"typed-mark",
     {[] { return Seeds{"1.5:4:theme: one"}; },
      [](const std::string& input) { check(cli::parseMark(input, 1)); }}},
    {"microphones",
     {[] {
          return Seeds{"1-3,7 12-9", "all"};
      },
      readMicrophones}},
    {"take-name", {[] { return Seeds{"Etude no. 1: caf\xC3\xA9"}; }, readTakeName}},
};

}  // namespace
}  // namespace wellenwerk::fuzz
