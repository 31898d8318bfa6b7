#include "door.hpp"

#include <algorithm>

namespace wellenwerk::show {
namespace {

/// It takes as long wherever they differ.
bool isSecret(std::string_view given, std::string_view secret) {
    if (secret.empty() || given.size() != secret.size()) return false;
    volatile int difference = 0;
    for (std::size_t i = 0; i < secret.size(); ++i) difference = difference | (given[i] ^ secret[i]);
    return difference == 0;
}

std::string lowered(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lower;
}

bool holdsOnly(std::string_view text, std::string_view letters) {
    return !text.empty() && text.find_first_not_of(letters) == std::string_view::npos;
}

}  // namespace

/// Another site can point its own name at this machine, but a browser then still sends that name.
bool Door::isOurs(std::string_view host) const {
    const std::size_t colon = host.find(':');
    if (colon != std::string_view::npos && !holdsOnly(host.substr(colon + 1), "0123456789")) return false;
    const std::string name = lowered(host.substr(0, colon));
    if (name == "127.0.0.1" || name == "localhost") return true;
    if (!isOnNetwork) return false;
    if (holdsOnly(name, "0123456789.")) return std::count(name.begin(), name.end(), '.') == 3;
    const std::string machine = lowered(machineName), first = machine.substr(0, machine.find('.'));
    return !first.empty() && (name == machine || name == first || name == first + ".local");
}

Verdict Door::judge(const Knock& knock) const {
    if (!isOurs(knock.host)) return {"The show answers only to this machine's own address."};
    if ((knock.isSocket || !knock.origin.empty()) && lowered(knock.origin) != "http://" + lowered(knock.host))
        return {"Only the show's own page may connect."};
    std::string_view path = knock.target.substr(0, knock.target.find('?'));
    if (path.empty() || path.front() != '/') return {"This is no address of the show."};
    path.remove_prefix(1);
    const std::string_view first = path.substr(0, path.find('/'));
    const bool isPlayer = isSecret(first, playerSecret), isWatcher = isSecret(first, watcherSecret);
    if (isPlayer || isWatcher) {
        return {nullptr, isPlayer ? Role::Player : Role::Watcher,
                path.substr(std::min(first.size() + 1, path.size())), first.size() == path.size()};
    }
    if (isOnNetwork)
        return {"This address lacks the show's secret. Use the one that SuperCollider or Pd printed."};
    return {nullptr, Role::Player, path};
}

}  // namespace wellenwerk::show
