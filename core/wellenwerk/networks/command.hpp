// A message to a network: a selector and atoms. Nothing here allocates, so one can be obeyed between two
// blocks. A family of messages is a function that gives false if the selector is none of its own:
//
//   bool columnCommands(const Command& command) {
//       if (command.selector != "columns") return false;
//       if (!command.isNumber(0)) return command.refuse("needs a number");
//       command.model.header().columns = command.whole(0);
//       return true;
//   }
#pragma once

#include <cstdarg>
#include <cstdio>
#include <initializer_list>
#include <string_view>

#include "wellenwerk/networks/model.hpp"

namespace wellenwerk::networks {

/// A number, or a text that somebody else owns.
struct Atom {
    float number = 0;
    const char* text = nullptr;

    constexpr Atom() = default;
    constexpr Atom(float value) : number(value) {}
    constexpr Atom(double value) : number(static_cast<float>(value)) {}
    constexpr Atom(int value) : number(static_cast<float>(value)) {}
    constexpr Atom(const char* value) : text(value) {}

    constexpr bool isText() const noexcept { return text != nullptr; }
};

/// A Pd array or a Buffer. It is good until the next answer.
struct Array {
    void* data = nullptr;
    int size = 0;
    int stride = 1;  ///< In samples.
    bool isDouble = false;

    explicit operator bool() const noexcept { return data != nullptr; }
    /// What is not finite reads as 0.
    float operator[](int i) const noexcept {
        const std::ptrdiff_t at = std::ptrdiff_t{i} * stride;
        const float value =
            isDouble ? static_cast<float>(static_cast<double*>(data)[at]) : static_cast<float*>(data)[at];
        return std::isfinite(value) ? value : 0;
    }
    void set(int i, float value) const noexcept {
        const std::ptrdiff_t at = std::ptrdiff_t{i} * stride;
        if (isDouble) {
            static_cast<double*>(data)[at] = value;
        } else {
            static_cast<float*>(data)[at] = value;
        }
    }
};

/// What messages need of Pd or a server.
class Host {
public:
    virtual ~Host() = default;

    /// Null if there is none of that name. It says nothing.
    virtual Array array(const char* /*name*/) { return {}; }
    virtual void wroteArray(const char* /*name*/) {}

    /// An answer is begun, given its atoms, and sent. `send` may run further messages on the same model, so a
    /// loop that answers reads the counts anew. A text is good only during the call that it is passed to.
    virtual void begin(const char* /*selector*/) {}
    virtual void add(Atom /*atom*/) {}
    virtual void send() {}

    /// A line for the console, and one that is an error. The host puts the object's name before the latter.
    virtual void post(const char* /*line*/) {}
    virtual void fault(const char* line) = 0;

    void answer(const char* selector, std::initializer_list<Atom> atoms) {
        begin(selector);
        for (const Atom& atom : atoms) add(atom);
        send();
    }
};

/// All of its numbers are finite.
struct Command {
    const Model& model;
    Host& host;
    std::string_view selector;  ///< It ends in a zero, so `data()` is a C string.
    Span<const Atom> atoms;

    int size() const noexcept { return atoms.size(); }
    bool isNumber(int i) const noexcept { return i < size() && !atoms[i].isText(); }
    bool isText(int i) const noexcept { return i < size() && atoms[i].isText(); }
    /// Whether there are `count` numbers from `first` on.
    bool hasNumbers(int first, int count) const noexcept {
        for (int i = first; i < first + count; ++i) {
            if (!isNumber(i)) return false;
        }
        return true;
    }
    float number(int i, float otherwise = 0) const noexcept {
        return isNumber(i) ? atoms[i].number : otherwise;
    }
    /// Rounded towards zero.
    int whole(int i, int otherwise = 0) const noexcept {
        return isNumber(i) ? static_cast<int>(std::clamp(atoms[i].number, -1e9f, 1e9f)) : otherwise;
    }
    const char* text(int i, const char* otherwise = "") const noexcept {
        return isText(i) ? atoms[i].text : otherwise;
    }
    /// As many numbers as the model has dimensions. Missing ones are 0.
    Vector vector(int first) const noexcept {
        Vector found{};
        for (int axis = 0; axis < model.dimensions(); ++axis) found[axis] = number(first + axis);
        return found;
    }

    /// Tells the user "SELECTOR: CAUSE". It gives true, for a family to return: the selector was its own.
    // NOLINTNEXTLINE(cert-dcl50-cpp): the compiler checks the format
    [[gnu::format(printf, 2, 3)]] bool refuse(const char* format, ...) const {
        char line[300];
        const int start = std::snprintf(line, sizeof line, "%.60s: ", selector.data());
        std::va_list values;
        va_start(values, format);
        std::vsnprintf(line + start, sizeof line - static_cast<std::size_t>(start), format, values);
        va_end(values);
        host.fault(line);
        return true;
    }
};

/// One block of a network's signals. No input shares memory with an output.
struct Signals {
    Span<const float* const> inputs;
    Span<float* const> outputs;
    int frames = 0;
    int oversampling = 1;  ///< Steps in each frame.
};

}  // namespace wellenwerk::networks
