#include "server.hpp"

#include <algorithm>
#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <vector>

#include "../system/machine.hpp"
#include "files.hpp"

namespace wellenwerk::show {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
namespace websocket = boost::beast::websocket;
using Tcp = asio::ip::tcp;
using Error = boost::system::error_code;
using Request = http::request<http::empty_body>;

/// What the system holds for a slow page is stale, so it gets room for few frames.
constexpr int kSendBuffer = 128 << 10;

class Page;
class Visit;

std::string_view viewOf(boost::beast::string_view text) { return {text.data(), text.size()}; }

template <class Item>
void forget(std::vector<Item*>& items, const Item* item) {
    items.erase(std::remove(items.begin(), items.end(), item), items.end());
}

}  // namespace

struct Server::State {
    State(const Door& itsDoor, const Board& itsBoard, Touches& itsTouches, Greet itsGreet)
        : door(itsDoor), board(itsBoard), touches(itsTouches), greet(std::move(itsGreet)) {}

    void accept();
    void makeRoom();
    double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }

    const Door& door;
    const Board& board;
    Touches& touches;
    Greet greet;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    std::atomic<bool> isRefreshDue{false};
    // Oldest first. Each is owned by its pending operations, and so by `context`.
    std::vector<Page*> pages;
    std::vector<Visit*> visits;
    asio::io_context context{1};
    Tcp::acceptor acceptor{context};
    asio::steady_timer pause{context};
};

namespace {

/// A WebSocket. It has one message under way, and then takes the newest that it has not had.
class Page : public std::enable_shared_from_this<Page> {
public:
    Page(Server::State& server, Tcp::socket socket, Role itsRole, bool itIsLocal)
        : role(itsRole), isLocal(itIsLocal), server_(server), stream_(std::move(socket)) {
        server_.pages.push_back(this);
    }
    ~Page() { forget(server_.pages, this); }

    void open(const Request& request) {
        Error ignored;
        stream_.next_layer().set_option(Tcp::socket::send_buffer_size(kSendBuffer), ignored);
        stream_.set_option(websocket::stream_base::timeout{kMaxSilence, kMaxSilence, true});
        stream_.read_message_max(kMaxPageMessage);
        stream_.write_buffer_bytes(kSendBuffer);  // a ping fits between the pieces of a long message
        stream_.binary(true);
        stream_.control_callback([this](websocket::frame_type, boost::beast::string_view) { count(); });
        stream_.async_accept(request, [self = shared_from_this()](Error error) {
            if (error) return self->close();
            self->write(std::make_shared<const std::string>(self->server_.greet(self->role, self->isLocal)));
            self->read();
        });
    }

    void refresh() {
        if (isBusy_) return;
        // In turns, so that no kind of message keeps another out.
        for (std::size_t tried = 0; tried < Board::kMessages; ++tried) {
            const std::size_t slot = std::exchange(turn_, (turn_ + 1) % Board::kMessages);
            const Bytes newest = server_.board.at(slot);
            if (!newest || newest == sent_[slot].lock()) continue;
            sent_[slot] = newest;
            return write(newest);
        }
        turn_ = 0;
    }

    const Role role;
    const bool isLocal;

private:
    void write(const Bytes& bytes) {
        isBusy_ = true;
        stream_.async_write(asio::buffer(*bytes),
                            [self = shared_from_this(), bytes](Error error, std::size_t) {
                                if (error) return self->close();
                                self->isBusy_ = false;
                                self->refresh();
                            });
    }

    void read() {
        stream_.async_read(buffer_, [self = shared_from_this()](Error error, std::size_t size) {
            if (error) return self->close();
            self->receive({static_cast<const char*>(self->buffer_.data().data()), size});
        });
    }

    void receive(std::string_view message) {
        if (!count()) return;
        if (role == Role::Player) server_.touches.receive(toucher_, message, server_.seconds());
        buffer_.clear();
        read();
    }

    bool count() {
        if (!flood_.take(server_.seconds())) close();
        return stream_.next_layer().is_open();
    }

    void close() {
        Error ignored;
        stream_.next_layer().close(ignored);
        server_.touches.leave(toucher_);
        forget(server_.pages, this);
    }

    Server::State& server_;
    websocket::stream<Tcp::socket, false> stream_;
    boost::beast::flat_buffer buffer_;
    Toucher toucher_;
    Allowance flood_{kFloodRate};
    std::array<std::weak_ptr<const std::string>, Board::kMessages> sent_;
    std::size_t turn_ = 0;
    bool isBusy_ = true;
};

/// One request. It ends with its answer, or becomes a Page.
class Visit : public std::enable_shared_from_this<Visit> {
public:
    Visit(Server::State& server, Tcp::socket socket) : server_(server), socket_(std::move(socket)) {
        Error ignored;
        peer = socket_.remote_endpoint(ignored).address();
        socket_.set_option(Tcp::no_delay(true), ignored);
        parser_.header_limit(kMaxRequestBytes);
        server_.visits.push_back(this);
    }
    ~Visit() { forget(server_.visits, this); }

    void begin() {
        closeAfter(kMaxSilence);
        http::async_read(socket_, buffer_, parser_, [self = shared_from_this()](Error error, std::size_t) {
            if (!self->socket_.is_open()) return;
            error ? self->refuse("400 Bad Request", "The show cannot read this request.") : self->respond();
        });
    }

    void close() {
        Error ignored;
        socket_.close(ignored);
        forget(server_.visits, this);
    }

    asio::ip::address peer;

private:
    void closeAfter(std::chrono::seconds time) {
        deadline_.expires_after(time);
        deadline_.async_wait([weak = weak_from_this()](Error error) {
            if (const auto self = weak.lock(); self && !error) self->close();
        });
    }

    void respond() {
        const Request& request = parser_.get();
        const Knock knock{viewOf(request.target()), viewOf(request[http::field::host]),
                          viewOf(request[http::field::origin]), websocket::is_upgrade(request)};
        const Verdict verdict = server_.door.judge(knock);
        if (verdict.refusal != nullptr) return refuse("403 Forbidden", verdict.refusal);
        host_ = knock.host;
        if (request.method() != http::verb::get && request.method() != http::verb::head)
            return refuse("405 Method Not Allowed", "The show takes no data this way.",
                          "Allow: GET, HEAD\r\n");
        if (verdict.lacksSlash) {
            std::string target(knock.target);
            target.insert(std::min(target.find('?'), target.size()), "/");
            return refuse("307 Temporary Redirect", "", "Location: " + target + "\r\n");
        }
        if (knock.isSocket && verdict.file == "socket") return admit(verdict.role);
        if (verdict.file == "floor") floor_ = server_.board.at(Board::Floor);
        if (floor_) return answer("200 OK", typeOfPicture(*floor_), *floor_);
        const std::string_view name = verdict.file.empty() ? "index.html" : verdict.file;
        if (const auto bytes = pageFile(name)) return answer("200 OK", typeOfPageFile(name), *bytes);
        refuse("404 Not Found", "The show has no such page.");
    }

    void admit(Role role) {
        const bool isLocal = peer.is_loopback();
        const auto alike = std::count_if(server_.pages.begin(), server_.pages.end(), [&](const Page* page) {
            return page->role == role && page->isLocal == isLocal;
        });
        if (static_cast<std::size_t>(alike) >= kMaxPages)
            return refuse("503 Service Unavailable", "The show is full.");
        std::make_shared<Page>(server_, std::move(socket_), role, isLocal)->open(parser_.get());
    }

    void refuse(const char* status, const char* words, const std::string& fields = "") {
        answer(status, "text/plain; charset=utf-8", words, fields);
    }

    /// `body` must last as long as the Visit.
    void answer(const char* status, const char* type, std::string_view body, const std::string& fields = "") {
        // Older Safaris do not count a WebSocket as 'self'.
        const std::string socket = host_.empty() ? "" : " ws://" + host_;
        head_ = std::string("HTTP/1.1 ") + status + "\r\n" + fields + "Content-Type: " + type +
                "\r\nContent-Length: " + std::to_string(body.size()) +
                "\r\nContent-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
                "img-src 'self' blob: data:; manifest-src 'self'; connect-src 'self'" +
                socket +
                "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n"
                "Cross-Origin-Resource-Policy: same-origin\r\n"
                "Referrer-Policy: same-origin\r\n"
                "X-Content-Type-Options: nosniff\r\n"
                "Cache-Control: no-store\r\n"
                "Connection: close\r\n\r\n";
        if (parser_.get().method() == http::verb::head) body = {};
        if (floor_) closeAfter(kMaxDownload);
        const std::array<asio::const_buffer, 2> pieces{asio::buffer(head_),
                                                       asio::buffer(body.data(), body.size())};
        asio::async_write(socket_, pieces, [self = shared_from_this()](Error error, std::size_t) {
            self->socket_.shutdown(Tcp::socket::shutdown_send, error);
        });
    }

    Server::State& server_;
    Tcp::socket socket_;
    asio::steady_timer deadline_{server_.context};
    boost::beast::flat_buffer buffer_{2 * kMaxRequestBytes};
    http::request_parser<http::empty_body> parser_;
    std::string host_, head_;
    Bytes floor_;
};

}  // namespace

/// The oldest goes, of the machine that has the most. So silent connections lock nobody out.
void Server::State::makeRoom() {
    if (visits.size() < kMaxVisits) return;
    const auto crowd = [&](const Visit* visit) {
        return std::count_if(visits.begin(), visits.end(),
                             [&](const Visit* other) { return other->peer == visit->peer; });
    };
    (*std::max_element(visits.begin(), visits.end(), [&](const Visit* a, const Visit* b) {
        return crowd(a) < crowd(b);
    }))->close();
}

void Server::State::accept() {
    acceptor.async_accept([this](Error error, Tcp::socket socket) {
        if (error) {  // as when the system has no more files to give
            pause.expires_after(std::chrono::milliseconds(100));
            return pause.async_wait([this](Error) { accept(); });
        }
        makeRoom();
        std::make_shared<Visit>(*this, std::move(socket))->begin();
        accept();
    });
}

Server::Server(const Door& door, const Board& board, Touches& touches, Greet greet)
    : state_(std::make_unique<State>(door, board, touches, std::move(greet))) {}

Server::~Server() = default;

std::error_code Server::listen(int port) {
    Tcp::acceptor& acceptor = state_->acceptor;
    const auto address =
        state_->door.isOnNetwork ? asio::ip::address_v4::any() : asio::ip::address_v4::loopback();
    Error error;
    acceptor.close(error);
    acceptor.open(Tcp::v4(), error);
    if (!error) machine::claimPort(static_cast<std::uintptr_t>(acceptor.native_handle()));
    if (!error) acceptor.bind({address, static_cast<unsigned short>(port)}, error);
    if (!error) acceptor.listen(Tcp::acceptor::max_listen_connections, error);
    if (error == asio::error::address_in_use) return std::make_error_code(std::errc::address_in_use);
    return {error.value(), std::system_category()};
}

int Server::port() const { return state_->acceptor.local_endpoint().port(); }

void Server::run() {
    state_->accept();
    state_->context.run();
}

void Server::refresh() {
    if (state_->isRefreshDue.exchange(true)) return;
    asio::post(state_->context, [&state = *state_] {
        state.isRefreshDue = false;
        for (Page* page : state.pages) page->refresh();
    });
}

void Server::stop() { state_->context.stop(); }

}  // namespace wellenwerk::show
