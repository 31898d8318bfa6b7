// The network that one of the six mass_net objects owns: its memory, its name, and its messages.
#pragma once

#include <memory>
#include <vector>

#include "../box.hpp"
#include "net_files.hpp"
#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::pd {

/// The block of the network with this `-name`. It has no words if there is none.
Storage findNetwork(t_symbol* name) noexcept;

/// Creation arguments: numbers, and `-name NAME` anywhere among them.
struct NetArguments {
    std::vector<t_float> numbers;
    t_symbol* name = nullptr;

    /// Whatever else there is gets a message.
    NetArguments(const Owner& owner, Atoms atoms);

    /// The size at this place, or `otherwise` if it is missing or below 1. One above `most` throws.
    int size(int place, int otherwise, int most, const char* what) const;
};

class OwnedNet {
public:
    /// `name` may be null. It throws if there is no memory.
    OwnedNet(const Owner& owner, const networks::Shape& shape, float rate, t_symbol* name);
    ~OwnedNet();
    OwnedNet(const OwnedNet&) = delete;
    OwnedNet& operator=(const OwnedNet&) = delete;

    /// Before any is made.
    static void define();

    const networks::Model& model() const noexcept;
    Storage storage() const noexcept;
    /// Without an outlet, answers are dropped.
    void answerAt(t_outlet* outlet) noexcept;
    /// Obeys a message. Its answers may send further ones, and may delete this object.
    void receive(t_symbol* selector, Atoms atoms);
    /// Sends an answer of the object's own, which may do likewise.
    void answer(const char* selector, std::initializer_list<networks::Atom> atoms);

    /// The whole model, as the messages of its file.
    State state() const;
    /// `reset`, and `get` for masses and links, are PMPD's.
    static bool keeps(const std::string& message, Atoms atoms);

    /// Pd's arrays and console, for work that is no message. It is good for as long as this object.
    networks::Host& host() noexcept;

private:
    friend Storage findNetwork(t_symbol* name) noexcept;
    class Inner;
    struct Binding {
        t_pd header;
        OwnedNet* net;
    };

    static OwnedNet* find(t_symbol* name) noexcept;

    std::shared_ptr<Inner> inner_;
    t_symbol* name_;
    Binding binding_;
    NetFiles files_;
    OwnedNet* heir_ = nullptr;  // a younger one of the same name, which waits for this one to go
};

}  // namespace wellenwerk::pd
