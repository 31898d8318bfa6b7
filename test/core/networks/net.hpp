// A network and a host for it, which take messages as Pd writes them.
#pragma once

#include <cstdlib>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "networks.hpp"

namespace wellenwerk::test {

struct Net : networks::Host {
    explicit Net(int dimensions, networks::Dialect dialect = networks::Dialect::Control, int masses = 100,
                 int links = 400)
        : Net(networks::Shape{dimensions, dialect, masses, links}) {}
    explicit Net(const networks::Shape& shape)
        : words(static_cast<std::size_t>(networks::Model::wordsFor(shape))),
          model(networks::Model::format(words.data(), shape)) {}
    Net(const Net&) = delete;
    Net& operator=(const Net&) = delete;

    /// "mass a 1 1 0, bang"
    void tell(const std::string& messages) {
        std::istringstream all(messages);
        for (std::string message; std::getline(all, message, ',');) {
            std::istringstream line(message);
            std::vector<std::string> texts;
            for (std::string text; line >> text;) texts.push_back(text);
            std::vector<networks::Atom> atoms;
            for (const std::string& text : texts) {
                char* end = nullptr;
                const float number = std::strtof(text.c_str(), &end);
                atoms.push_back(*end ? networks::Atom(text.c_str()) : networks::Atom(number));
            }
            networks::apply(model, *this, texts.at(0).c_str(),
                            {atoms.data() + 1, static_cast<int>(atoms.size()) - 1});
        }
    }

    /// The first output, in blocks of 64 frames, while the first input stays at `input`.
    std::vector<float> play(int frames, float input = 0, int oversampling = 1) {
        std::vector<float> out(static_cast<std::size_t>(frames));
        const std::vector<float> in(64, input);
        for (int at = 0; at < frames; at += 64) {
            const float* from = in.data();
            float* to = out.data() + at;
            const Fault told = run(model, {{&from, 1}, {&to, 1}, std::min(64, frames - at), oversampling});
            if (told) fault(told.text().data());
        }
        return out;
    }

    networks::Array array(const char* name) override {
        const auto found = arrays.find(name);
        if (found == arrays.end()) return {};
        return {found->second.data(), static_cast<int>(found->second.size())};
    }
    void begin(const char* selector) override { answers.emplace_back(selector); }
    void add(networks::Atom atom) override {
        std::ostringstream text;
        text << atom.number;
        answers.back() += " " + (atom.isText() ? atom.text : text.str());
    }
    void fault(const char* line) override { faults.emplace_back(line); }

    std::vector<float> words;
    networks::Model model;
    std::map<std::string, std::vector<float>> arrays;
    std::vector<std::string> answers, faults;
};

}  // namespace wellenwerk::test
