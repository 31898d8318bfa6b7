#include "address.hpp"

#include <chrono>
#include <thread>

#include "../system/machine.hpp"
#include "settings_file.hpp"
#include "settings_folder.hpp"
#include "wellenwerk/support/hash.hpp"

namespace wellenwerk::show {
namespace {

namespace fs = std::filesystem;
using Listen = std::function<std::error_code(int)>;

/// 100 bits, in letters that are not mistaken for each other.
constexpr std::string_view kLetters = "0123456789abcdefghjkmnpqrstvwxyz";
constexpr std::size_t kSecretSize = 20;
/// Below the ports that systems give to outgoing connections.
constexpr int kFirstPort = 20000, kPorts = 10000;

std::string newSecret() {
    std::string secret;
    for (const unsigned char byte : machine::randomBytes(kSecretSize))
        secret += kLetters[byte % kLetters.size()];
    return secret;
}

/// In a folder that only the user can open.
std::string fileOf(const std::string& name) {
    if (settings::pdFolder().empty()) throw std::runtime_error("there is no home folder");
    const fs::path folder = fs::path(settings::pdFolder()).parent_path() / "show";
    fs::create_directories(folder);
    fs::permissions(folder, fs::perms::owner_all);
    std::string plain = settings::encoded(name, settings::kPd);
    if (plain.size() > 200) plain = Hash().add(name).digest();
    return (folder / ("address-" + plain + ".txt")).string();
}

template <class Value>
Value valueIn(const settings::Values& values, const char* key) {
    const auto found = values.find(key);
    const Value* value = found == values.end() ? nullptr : std::get_if<Value>(&found->second.front());
    return value != nullptr ? *value : Value();
}

/// What is missing or damaged stays empty.
Address addressIn(const settings::Values& values) {
    const auto secret = [&](const char* key) {
        const auto text = valueIn<std::string>(values, key);
        return text.size() == kSecretSize && text.find_first_not_of(kLetters) == text.npos ? text : "";
    };
    const auto port = valueIn<double>(values, "port");
    Address address{port >= 1 && port <= 65535 ? static_cast<int>(port) : 0, secret("player"),
                    secret("watcher")};
    if (address.watcherSecret == address.playerSecret) address.playerSecret.clear();
    return address;
}

/// The show of a host that has just ended may hold the port a moment longer.
std::error_code listenPatiently(const Listen& listen, int port) {
    std::error_code error = listen(port);
    for (int tries = 0; tries < 20 && error == std::errc::address_in_use; ++tries) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
        error = listen(port);
    }
    return error;
}

int listenAnywhere(const Listen& listen) {
    for (int tries = 0; tries < 20; ++tries) {
        const auto bytes = machine::randomBytes(2);
        if (const int port = kFirstPort + (bytes[0] * 256 + bytes[1]) % kPorts; !listen(port)) return port;
    }
    if (const std::error_code error = listen(0))
        throw std::runtime_error("cannot listen: " + error.message());
    return 0;
}

}  // namespace

Address settleAddress(const AddressWish& wish, const Listen& listen, const Warn& warn) {
    const auto orWarn = [&](const auto& work) {
        try {
            work();
        } catch (const std::runtime_error& error) {
            warn(std::string("the address will be another next time: ") + error.what());
        }
    };
    Address address;
    std::optional<settings::SettingsFile> file;
    if (wish.port != 0) {
        orWarn([&] {
            const std::string path = fileOf(wish.name);
            address = addressIn(settings::SettingsFile(path, settings::kPd).read().values);
            if (fs::exists(path) && (address.playerSecret.empty() || address.watcherSecret.empty()))
                warn("'" + path + "' is damaged, so the address is new");
            file.emplace(path, settings::kPd);
        });
    }
    for (std::string* secret : {&address.playerSecret, &address.watcherSecret}) {
        if (secret->empty() || wish.renewsSecrets) *secret = newSecret();
    }

    if (wish.port >= 0) {
        if (const std::error_code error = listenPatiently(listen, wish.port))
            throw std::runtime_error("cannot listen on port " + std::to_string(wish.port) + ": " +
                                     error.message());
        address.port = wish.port;
    } else if (address.port == 0) {
        address.port = listenAnywhere(listen);
        if (file) file->change("port", {static_cast<double>(address.port)});
    } else if (listenPatiently(listen, address.port)) {
        warn("its usual port " + std::to_string(address.port) +
             " is taken, so the address is another this time");
        address.port = listenAnywhere(listen);
    }

    if (file) {
        file->change("player", {address.playerSecret});
        file->change("watcher", {address.watcherSecret});
        orWarn([&] { file->save(); });
    }
    return address;
}

}  // namespace wellenwerk::show
