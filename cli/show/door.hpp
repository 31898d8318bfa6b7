// Decides who may come in, and as what.
#pragma once

#include <string>
#include <string_view>

namespace wellenwerk::show {

enum class Role { Player, Watcher };

struct Knock {
    std::string_view target, host, origin;
    bool isSocket = false;
};

struct Verdict {
    const char* refusal = nullptr;  ///< In words for whoever knocked.
    Role role = Role::Watcher;
    std::string_view file{};  ///< What follows the secret, without the query.
    bool lacksSlash = false;  ///< The address ends with its secret, so the page's own links would lose that.
};

struct Door {
    bool isOnNetwork = false;
    std::string playerSecret, watcherSecret;
    std::string machineName;

    Verdict judge(const Knock& knock) const;

private:
    bool isOurs(std::string_view host) const;
};

}  // namespace wellenwerk::show
