// A show's port and secrets. They stay the same over restarts, so that kiosks and tablets find it again.
#pragma once

#include <functional>
#include <string>
#include <system_error>

namespace wellenwerk::show {

using Warn = std::function<void(const std::string& message)>;

struct Address {
    int port = 0;
    std::string playerSecret, watcherSecret;
};

struct AddressWish {
    std::string name = "show";
    int port = -1;  ///< Below 0, the one that is kept. With 0, any, and nothing is kept.
    bool renewsSecrets = false;
};

/// `listen` tries a port. The result's port is 0 if the system chose it. Throws if there is none to listen
/// on.
Address settleAddress(const AddressWish& wish, const std::function<std::error_code(int port)>& listen,
                      const Warn& warn);

}  // namespace wellenwerk::show
