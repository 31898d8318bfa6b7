// `dump NAME`, `get PARAMETER NAME` and `reset`, which a `Box` answers for any object with these methods:
//
//   State state() const;    the messages that bring it here from any other state
//   void silence();         if it has more to forget at `reset`, after its first state has been sent to it
//   bool keeps(const std::string& message, Atoms) const;    if one of the three has another meaning there
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "wellenwerk/support/span.hpp"
#include "word.hpp"

namespace wellenwerk::pd {

struct Setting {
    std::string name;
    std::vector<Word> words;
};
using State = std::vector<Setting>;

class StateMessages {
public:
    /// Make it when the object is complete. `silence` may be empty.
    StateMessages(t_object* object, std::function<State()> state, std::function<void()> silence);

    static bool includes(const t_symbol* selector) noexcept;
    /// The patch may answer by deleting the object, and this with it.
    void receive(const std::string& message, Span<const t_atom> atoms) const;

private:
    void dump(t_symbol* receiver) const;
    void reset() const;

    t_object* object_;
    std::function<State()> state_;
    std::function<void()> silence_;
    std::shared_ptr<const State> first_;
};

}  // namespace wellenwerk::pd
