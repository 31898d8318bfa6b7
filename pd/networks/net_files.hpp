// The messages `read` and `write` of the six mass_net objects. The work on the file is done on another
// thread.
#pragma once

#include "../jobs.hpp"
#include "../patch_files.hpp"

namespace wellenwerk::pd {

class OwnedNet;

/// Make it while Pd creates the object.
class NetFiles {
public:
    NetFiles(const Owner& owner, OwnedNet& net) : net_(net), jobs_(owner) {}

    /// Whether it has taken the message. While a file is read it takes them all, and passes them on
    /// afterwards.
    bool receive(t_symbol* selector, Atoms atoms);

private:
    void read(const t_symbol* name);
    void write(const t_symbol* name);
    /// Passes on the messages that have waited. False if one of them has deleted the object.
    bool resume();

    OwnedNet& net_;
    PatchFiles files_;
    bool isReading_ = false;
    std::deque<std::pair<t_symbol*, std::vector<t_atom>>> waiting_;
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
