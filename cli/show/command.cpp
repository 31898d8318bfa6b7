// `wellenwerk show`: stands between a host, on its standard streams, and the pages. See docs/show.md.
#include "../command.hpp"

#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <tuple>

#include "../system/machine.hpp"
#include "address.hpp"
#include "files.hpp"
#include "outbox.hpp"
#include "qr_code.hpp"
#include "server.hpp"

namespace wellenwerk::show {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

struct ShowRequest {
    AddressWish address;
    bool isOnNetwork = false, opensBrowser = false;
};

std::string packed(const Json& json) {
    return packText(json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

class Show {
public:
    [[noreturn]] void run(const ShowRequest& request) {
        orFail([&] {
            listen(request);
            if (request.opensBrowser) openBrowser();
            std::thread([this] { orFail([&] { followHost(); }); }).detach();
            std::thread([this] { beat(); }).detach();
            server_.run();
        });
        end(0);
    }

private:
    /// Other threads may be stuck on a pipe or on the browser, so nothing is taken apart.
    [[noreturn]] void end(int status) {
        outbox_.drain();
        std::_Exit(status);
    }

    template <class Work>
    void orFail(const Work& work) {
        try {
            work();
        } catch (const std::exception& error) {
            outbox_.send(packed({{"type", "failure"}, {"message", error.what()}}), true);
            std::fprintf(stderr, "wellenwerk: %s\n", error.what());
            end(1);
        }
    }

    void warn(const std::string& message) {
        outbox_.send(packed({{"type", "warning"}, {"message", message}}));
    }

    void listen(const ShowRequest& request) {
        door_.isOnNetwork = request.isOnNetwork;
        door_.machineName = machine::name();
        std::vector<std::string> warnings;  // `ready` is the first message
        const Address address = settleAddress(
            request.address, [&](int port) { return server_.listen(port); },
            [&](const std::string& message) { warnings.push_back(message); });
        port_ = server_.port();
        door_.playerSecret = address.playerSecret;
        door_.watcherSecret = address.watcherSecret;
        const std::string host = door_.isOnNetwork ? machine::networkAddress() : "";
        if (door_.isOnNetwork && host.empty()) warnings.emplace_back("this machine is on no network yet");
        outbox_.send(packed({{"type", "ready"},
                             {"local", urlOf("", door_.playerSecret)},
                             {"player", door_.isOnNetwork ? urlOf(host, door_.playerSecret) : ""},
                             {"watcher", door_.isOnNetwork ? urlOf(host, door_.watcherSecret) : ""}}));
        for (const std::string& message : warnings) warn(message);
    }

    std::string urlOf(const std::string& host, const std::string& secret) const {
        return "http://" + (host.empty() ? "127.0.0.1" : host) + ':' + std::to_string(port_) + '/' +
               (door_.isOnNetwork ? secret + '/' : "");
    }

    std::string greet(Role role, bool isLocal) const {
        Json hello{{"type", "hello"}, {"role", role == Role::Player ? "player" : "watcher"}};
        if (door_.isOnNetwork && isLocal && role == Role::Player) {
            const std::string address = urlOf(machine::networkAddress(), door_.playerSecret);
            hello["address"] = address;
            if (const QrCode code = qrCodeOf(address); code.size > 0)
                hello["qr"] = {{"size", code.size}, {"modules", code.modules}};
        }
        return packed(hello);
    }

    void openBrowser() {
        std::thread([this, address = urlOf("", door_.playerSecret)] {
            try {
                machine::openInBrowser(address);
            } catch (const std::exception& error) {
                warn(std::string("cannot open a browser (") + error.what() + "). Open " + address +
                     " yourself");
            }
        }).detach();
    }

    [[noreturn]] void beat() {
        for (;; server_.refresh()) {
            std::this_thread::sleep_for(kPulse);
            post(Board::Pulse, packed({{"type", "alive"}}));
        }
    }

    void followHost() {
        const auto read = [](char* bytes, std::size_t count) { return std::fread(bytes, 1, count, stdin); };
        for (std::string message; readFramed(read, message); server_.refresh()) {
            switch (kindOf(message)) {
                case Kind::Text:
                    obey(Json::parse(textOf(message), nullptr, false));
                    break;
                case Kind::Water:
                    post(Board::Water, std::exchange(message, {}));
                    break;
                case Kind::Mask:
                    post(Board::Mask, std::exchange(message, {}));
                    break;
                case Kind::Network:
                    post(Board::Network, std::exchange(message, {}));
                    break;
                case Kind::Links:
                    post(Board::Links, std::exchange(message, {}));
                    break;
                default:
                    break;
            }
        }
        if (std::feof(stdin) == 0 && std::ferror(stdin) == 0)
            throw std::runtime_error("the host sent a message of more than " +
                                     std::to_string(kMaxHostMessage >> 20) + " MB");
        server_.stop();
    }

    void post(Board::Slot slot, std::string bytes) {
        board_.put(slot, std::make_shared<const std::string>(std::move(bytes)));
    }

    void obey(Json text) {
        if (!text.is_object()) return warn("the host sent a text that is no JSON object in UTF-8");
        if (text["type"] == "open") openBrowser();
        if (text["type"] != "settings") return;
        Json& floor = text["floor"];
        floor = layFloor(floor.is_string() ? floor.get<std::string>() : "");  // no page learns the path
        post(Board::Settings, packed(text));
    }

    /// Gives a number that changes with the picture, and is 0 for none.
    std::size_t layFloor(const std::string& path) {
        std::error_code ignored;
        const auto stamp = std::tuple(path, fs::last_write_time(path, ignored), fs::file_size(path, ignored));
        if (stamp == std::exchange(floorStamp_, stamp)) return floorVersion_;
        Bytes picture;
        try {
            if (!path.empty()) picture = std::make_shared<const std::string>(readPicture(path));
        } catch (const std::runtime_error& error) {
            warn(error.what());
        }
        board_.put(Board::Floor, picture);
        floorVersion_ = picture ? 1 + std::hash<std::string>()(*picture) % 1000000000 : 0;
        return floorVersion_;
    }

    Outbox outbox_;
    Door door_;
    Board board_;
    Touches touches_{
        [this](std::string_view message, bool isRelease) { return outbox_.send(message, isRelease); }};
    Server server_{door_, board_, touches_, [this](Role role, bool isLocal) { return greet(role, isLocal); }};
    int port_ = 0;
    std::tuple<std::string, fs::file_time_type, std::uintmax_t> floorStamp_;
    std::size_t floorVersion_ = 0;
};

cli::Action declare(cli::Options& options) {
    const auto request = std::make_shared<ShowRequest>();
    options.add("--name", request->address.name, "the port and the secrets are kept under it");
    options
        .add("--port", request->address.port, "-1 for the one that is kept; 0 for any, and to keep nothing")
        .within(-1, 65535);
    options.add("--network", request->isOnNetwork, "let in other machines that know a secret");
    options.add("--new-secrets", request->address.renewsSecrets, "lock out all who know the old ones");
    options.add("--open", request->opensBrowser, "open the page in the browser");
    options.footer =
        "A host starts it, and speaks to it on the standard streams. It ends when its input does.";
    return [request] {
        if (machine::isInputTerminal())
            throw cli::UsageError(
                "show is started by a host: use basin.show in SuperCollider, or [water_show] in Pd");
        Show().run(*request);
    };
}

const cli::Registration registration("show", "Serve the page that projects water and networks, for the hosts",
                                     declare);

}  // namespace
}  // namespace wellenwerk::show
