// A view's creation arguments as they are typed, so that a $0 among them outlasts a change to the others.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "../words.hpp"

namespace wellenwerk::pd {

class BoxText {
public:
    /// The names count as the setting `set`. A flag has one value, or as many as it has in `defaults`.
    BoxText(Atoms atoms, const State& defaults) {
        std::size_t room = 0;
        for (const t_atom& atom : atoms) {
            if (isFlag(atom)) {
                parts_.push_back({lowerCase(atom.a_w.w_symbol->s_name + 1), {}});
                room = std::max<std::size_t>(1, wordsIn(defaults, parts_.back().name).size());
            } else if (room > 0) {
                parts_.back().words.emplace_back(atom);
                --room;
            } else {
                if (parts_.empty() || !parts_.front().name.empty()) parts_.insert(parts_.begin(), Setting());
                parts_.front().words.emplace_back(atom);
            }
        }
    }

    /// The names come first, under an empty name.
    const State& parts() const noexcept { return parts_; }

    std::vector<Word> get(const std::string& name) const {
        const std::vector<Word> flagged = wordsIn(parts_, name);
        return flagged.empty() && name == "set" ? wordsIn(parts_, "") : flagged;
    }

    /// No words take the setting out.
    void put(const std::string& name, const std::vector<Word>& words) {
        const bool isNames = name == "set";
        const auto isIt = [&](const Setting& part) {
            return part.name == name || (isNames && part.name.empty());
        };
        const auto place = std::find_if(parts_.begin(), parts_.end(), isIt) - parts_.begin();
        parts_.erase(std::remove_if(parts_.begin(), parts_.end(), isIt), parts_.end());
        if (!words.empty())
            parts_.insert(parts_.begin() + (isNames ? 0 : place), {isNames ? "" : name, words});
    }

    std::vector<t_atom> atoms() const {
        std::vector<t_atom> all;
        for (const Setting& part : parts_) {
            if (!part.name.empty()) all.push_back(Word("-" + part.name));
            all.insert(all.end(), part.words.begin(), part.words.end());
        }
        return all;
    }

    static bool isFlag(const t_atom& atom) {
        return atom.a_type == A_SYMBOL && atom.a_w.w_symbol->s_name[0] == '-' && atom.a_w.w_symbol->s_name[1];
    }

    /// Those of the last setting with this name.
    static std::vector<Word> wordsIn(const State& state, const std::string& name) {
        const auto found = std::find_if(state.rbegin(), state.rend(),
                                        [&](const Setting& each) { return each.name == name; });
        return found == state.rend() ? std::vector<Word>() : found->words;
    }

private:
    State parts_;
};

}  // namespace wellenwerk::pd
