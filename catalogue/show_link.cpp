#include "show_link.hpp"

#include <future>
#include <thread>

#include "child.hpp"
#include "show_packing.hpp"
#include "show_settings.hpp"

namespace wellenwerk::show {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Json = nlohmann::json;

/// Links that have been dropped, and whose programs may still hold a port.
std::atomic<int> ending{0};

std::string textFor(Tap::Trouble trouble) {
    if (trouble == Tap::Missing) return "finds no basin and no network of masses to show";
    if (trouble == Tap::NoRunner)
        return "the basin stands still, because no WaterMeshRun (in Pd, water_mesh_run~ with DSP on) moves "
               "it";
    return "shows only the first " + std::to_string(kMostMasses) + " masses and " +
           std::to_string(kMostLinks) + " links";
}

}  // namespace

/// What the link's threads share. The last of them frees it.
class Link::Run {
public:
    explicit Run(std::shared_ptr<Settings> settings) : settings_(std::move(settings)) {}

    void keep() noexcept {
        try {
            ownTap_ = std::make_unique<Tap>();
            tap = ownTap_.get();
            for (int turn = 0; turn < 500 && ending > 0 && !isDropped; ++turn)
                std::this_thread::sleep_for(10ms);
            while (!isDropped) serve();
        } catch (const std::exception& error) {
            tell(Notice::Failure, error.what());
            hasFailed = true;
        }
        save();
        // So that the host's thread need not free the tap.
        while (!isDropped) std::this_thread::sleep_for(50ms);
        ownTap_.reset();
        --ending;
    }

    std::atomic<Tap*> tap{nullptr};
    Ring<Notice, 16> notices;
    std::atomic<bool> isDropped{false}, hasFailed{false}, isAsked{false};

private:
    /// One run of the program.
    struct Session {
        Child child;
        std::atomic<bool> isOver{false}, isReady{false};
        std::string failure{};                   // the reader's, until it ends
        std::array<std::string, 3> addresses{};  // likewise, until it is ready
    };

    std::vector<std::string> arguments() const {
        std::vector<std::string> list{"show", "--name=" + settings_->name()};
        if (const auto port = static_cast<int>(settings_->number("port")); port > 0)
            list.push_back("--port=" + std::to_string(port));
        if (settings_->number("network") != 0) list.emplace_back("--network");
        return list;
    }

    static std::unique_ptr<Session> start(const std::vector<std::string>& arguments) {
        const std::string program = packagedProgram();
        try {
            return std::unique_ptr<Session>(new Session{Child(program, arguments)});
        } catch (const std::system_error& error) {
            throw std::runtime_error("cannot run '" + program + "': " + error.code().message());
        }
    }

    /// Returns when the program should start again, or the link is dropped.
    void serve() {
        const std::vector<std::string> given = arguments();
        const std::unique_ptr<Session> session = start(given);
        std::future<void> writing, reading;
        std::future<std::string> listening;
        bool hasEnded = false;
        {
            // However this ends, the threads must find the pipes closed.
            const std::shared_ptr<void> closer(nullptr, [&](void*) {
                session->isOver = true;
                if (reading.valid()) reading.wait_for(2s);
                session->child.kill();
            });
            writing = std::async(std::launch::async, [&] { write(*session); });
            reading = std::async(std::launch::async, [&] { read(*session); });
            listening = std::async(std::launch::async, [&] { return lastError(session->child); });
            while (!isDropped && !hasEnded && arguments() == given) {
                hasEnded = reading.wait_for(20ms) == std::future_status::ready;
                watch();
            }
        }
        writing.get();
        reading.get();
        give(*ownTap_, Touch{Touch::Leave});
        if (!hasEnded || isDropped) return;
        if (!session->failure.empty()) throw std::runtime_error(session->failure);
        if (!session->isReady) {
            const std::string line = listening.get();
            throw std::runtime_error("the program ended at its start" + (line.empty() ? "" : ": " + line));
        }
        tell(Notice::Warning, "the program has ended, and starts again");
        for (int turn = 0; turn < 50 && !isDropped; ++turn) std::this_thread::sleep_for(20ms);
    }

    static std::string lastError(Child& child) {
        std::string last;
        for (std::string line; std::getline(child.errors(), line);) last = line;
        return last;
    }

    void watch() {
        const Tap::Trouble trouble = ownTap_->trouble;
        if (std::exchange(trouble_, trouble) != trouble && trouble != Tap::None)
            tell(trouble == Tap::Missing ? Notice::Missing : Notice::Warning, textFor(trouble));
        if (Clock::now() - savedAt_ > 500ms) save();
    }

    void save() noexcept {
        savedAt_ = Clock::now();
        try {
            settings_->save();
        } catch (const std::exception& error) {
            if (!std::exchange(isUnsaved_, true))
                tell(Notice::Warning, std::string("cannot keep its settings: ") + error.what());
            savedAt_ += 10s;
        }
    }

    /// The audio thread may not wake another, so this one looks.
    void write(Session& session) {
        const std::shared_ptr<void> closer(nullptr, [&](void*) { session.child.closeInput(); });
        FramePacker packer;
        unsigned version = 0;
        bool isTold = false;
        Clock::time_point settingsDue;
        while (!session.isOver) {
            std::string bytes;
            if (version != settings_->version() && Clock::now() >= settingsDue) {
                version = settings_->version();
                settingsDue = Clock::now() + 16ms;
                bytes = framed(packText(settings_->json()));
            }
            if (session.isReady && (!isTold || isAsked)) {
                isTold = true;
                if (isAsked.exchange(false) && settings_->number("browser") != 0)
                    bytes += framed(packText(R"({"type":"open"})"));
                tellAddresses(session.addresses);
            }
            bytes += packer.take(*ownTap_);
            if (bytes.empty()) std::this_thread::sleep_for(2ms);
            if (!bytes.empty() && !session.child.write(bytes)) return;
        }
    }

    void read(Session& session) {
        const auto take = [&](char* bytes, std::size_t count) { return session.child.read(bytes, count); };
        for (std::string message; readFramed(take, message);) {
            if (const std::optional<Forces> forces = forcesOf(message)) give(*ownTap_, *forces);
            const std::string_view text = textOf(message);
            if (text.empty()) continue;
            const Json json = Json::parse(text.begin(), text.end(), nullptr, false);
            if (!json.is_object()) continue;
            const std::string type = json.value("type", "");
            if (type == "failure") {
                session.failure = json.value("message", "the program has failed");
            } else if (type == "warning") {
                tell(Notice::Warning, json.value("message", ""));
            } else if (type == "ready" && !session.isReady) {
                session.addresses = {json.value("local", ""), json.value("player", ""),
                                     json.value("watcher", "")};
                session.isReady = true;
            } else if (const auto touch =
                           touchIn(json, settings_->number("force"), settings_->number("press"))) {
                give(*ownTap_, *touch);
            }
        }
    }

    void tellAddresses(const std::array<std::string, 3>& addresses) {
        const auto& [local, player, watcher] = addresses;
        tell(Notice::Line, "'" + settings_->name() + "' is at " + local);
        if (player.empty()) return tell(Notice::Addresses, local);
        tell(Notice::Line, "to play from the network: " + player);
        tell(Notice::Line, "only to watch: " + watcher);
        tell(Notice::Addresses, local + " " + player + " " + watcher);
    }

    /// Of more than the host takes, the oldest stay. A failure waits for room.
    void tell(Notice::Type type, const std::string& text) {
        const std::lock_guard lock(telling_);
        while (type == Notice::Failure && !notices.back() && !isDropped) std::this_thread::sleep_for(20ms);
        Notice* notice = notices.back();
        if (!notice) return;
        *notice = {type};
        text.copy(notice->text.data(), notice->text.size() - 1);
        notices.push();
    }

    std::shared_ptr<Settings> settings_;
    std::unique_ptr<Tap> ownTap_;
    std::mutex telling_;
    Tap::Trouble trouble_ = Tap::None;
    Clock::time_point savedAt_;
    bool isUnsaved_ = false;
};

Link::Link(std::shared_ptr<Settings> settings) : run_(std::make_shared<Run>(std::move(settings))) {
    std::thread([run = run_] { run->keep(); }).detach();
}

Link::~Link() {
    ++ending;
    run_->isDropped = true;
}

void Link::open() noexcept { run_->isAsked = true; }
bool Link::hasFailed() const noexcept { return run_->hasFailed; }

void Link::publish(const Storage& subject, double seconds) noexcept {
    if (Tap* tap = run_->tap) tap->publish(subject, seconds);
}

bool Link::play(const Storage& subject, Grip& grip, Event& event) noexcept {
    Tap* tap = run_->tap;
    return tap && tap->play(subject, grip, event);
}

bool Link::take(Notice& notice) noexcept {
    const Notice* first = run_->notices.front();
    if (!first) return false;
    notice = *first;
    run_->notices.pop();
    return true;
}

}  // namespace wellenwerk::show
