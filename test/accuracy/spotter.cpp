// PassageSpotter's F-measure on the long passages of a rendered set, with default arguments:
//
//   python3 ../shared/data/passages/passages.py prepare ../shared/data/passages/dev AUDIO
//   ninja -C build spotter_accuracy && build/test/spotter_accuracy AUDIO
//
// Each passage is played the other two performances and the unrelated piece. A trigger's time and duration
// give both ends. It is a hit if both lie within 1 s of a true occurrence, and is ignored at a neutral one.
#include <sndfile.hh>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "player.hpp"
#include "wellenwerk/passages/passage_spotter.hpp"

namespace {

using namespace wellenwerk;
using passages::PassageSpotter;
using test::Samples;

struct Sound {
    Samples samples;
    double rate = 0;
};

struct Label {
    double start = 0, end = 0;
    std::string name, kind;
};

Sound readSound(const std::string& path) {
    SndfileHandle file(path);
    if (file.error() || file.channels() != 1) throw std::runtime_error(path + " is no mono sound file");
    Sound sound{Samples(file.frames()), static_cast<double>(file.samplerate())};
    file.readf(sound.samples.data(), file.frames());
    return sound;
}

std::vector<Label> readLabels(const std::filesystem::path& path) {
    std::vector<Label> labels;
    std::ifstream file(path);
    for (Label label; file >> label.start >> label.end >> label.name && std::getline(file, label.kind);) {
        labels.push_back(label);
    }
    return labels;
}

/// Each trigger, as the span that it stands for.
std::vector<Label> spot(const Sound& source, const Label& mark, const Sound& target) {
    const auto at = [&](double time) { return source.samples.begin() + std::lround(time * source.rate); };
    Samples passage(at(mark.start), at(mark.end));
    test::Player player(blueprintOf<PassageSpotter>, {}, target.rate);
    player.attach(PassageSpotter::Bufnum, passage, 1, source.rate);
    const int second = static_cast<int>(target.rate);
    player.render(3 * second);  // time to learn
    player.feed(PassageSpotter::In, target.samples);

    std::vector<Label> answers;
    float before = 0;
    for (int now = 0; now <= static_cast<int>(target.samples.size()) / second + 1; ++now) {
        const std::vector<Samples> out = player.render(second);
        for (int i = 0; i < second; before = out[PassageSpotter::Trig][i++]) {
            if (out[PassageSpotter::Trig][i] <= before) continue;
            const double end = now + i / target.rate - PassageSpotter::kDelaySeconds;
            answers.push_back({end - out[PassageSpotter::Duration][i], end, "", ""});
        }
    }
    return answers;
}

struct Tally {
    int occurrences = 0, hits = 0, falseAlarms = 0, inOtherPieces = 0;
    std::vector<double> delays;

    void grade(const std::vector<Label>& answers, std::vector<Label> truth) {
        const auto isTrue = [](const Label& label) { return label.kind == " (true)"; };
        occurrences += static_cast<int>(std::partition(truth.begin(), truth.end(), isTrue) - truth.begin());
        for (const Label& answer : answers) {
            const auto found = std::find_if(truth.begin(), truth.end(), [&](const Label& label) {
                return std::abs(label.start - answer.start) <= 1 && std::abs(label.end - answer.end) <= 1;
            });
            if (found == truth.end()) {
                ++falseAlarms;
                continue;
            }
            if (isTrue(*found)) {
                ++hits;
                delays.push_back(answer.end + PassageSpotter::kDelaySeconds - found->end);
            }
            truth.erase(found);
        }
    }
};

void measure(const std::filesystem::path& folder, const std::string& piece, Tally& tally) {
    const Sound source = readSound(folder / (piece + "_p1.wav"));
    for (const std::string role : {"_p2", "_p3", "_other"}) {
        const Sound target = readSound(folder / (piece + role + ".wav"));
        for (const Label& mark : readLabels(folder / (piece + "_p1.txt"))) {
            if (mark.name.find("_long") == std::string::npos) continue;
            std::vector<Label> truth;
            for (const Label& label : readLabels(folder / "truth" / (piece + role + ".txt"))) {
                if (label.name == mark.name) truth.push_back(label);
            }
            const std::vector<Label> answers = spot(source, mark, target);
            if (role == "_other") tally.inOtherPieces += static_cast<int>(answers.size());
            tally.grade(answers, truth);
        }
    }
}

}  // namespace

int main(int count, char** arguments) try {
    if (count != 2) throw std::runtime_error("usage: spotter_accuracy AUDIO");
    Tally tally;
    for (const auto& entry : std::filesystem::directory_iterator(arguments[1])) {
        const std::string name = entry.path().filename();
        if (const auto cut = name.rfind("_p1.wav"); cut != std::string::npos) {
            measure(arguments[1], name.substr(0, cut), tally);
        }
    }
    if (tally.hits == 0) throw std::runtime_error("no passage was found");
    std::sort(tally.delays.begin(), tally.delays.end());
    const auto late = tally.delays.end() - std::upper_bound(tally.delays.begin(), tally.delays.end(), 1.0);
    const double f = 2.0 * tally.hits / (tally.hits + tally.falseAlarms + tally.occurrences);
    std::cout << "F " << f << ": " << tally.hits << " of " << tally.occurrences << " found, "
              << tally.falseAlarms << " false alarms, " << tally.inOtherPieces << " of them in other pieces\n"
              << "delay: median " << tally.delays[tally.delays.size() / 2] << " s, longest "
              << tally.delays.back() << " s, " << late << " over a second\n";
    return f >= 0.8 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
