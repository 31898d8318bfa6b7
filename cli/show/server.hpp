// HTTP and WebSocket, on one thread that waits for no client. Only server.cpp sees Asio and Beast.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <system_error>

#include "board.hpp"
#include "door.hpp"
#include "touches.hpp"

namespace wellenwerk::show {

class Server {
public:
    /// Makes a new page's first message.
    using Greet = std::function<std::string(Role role, bool isLocal)>;

    Server(const Door& door, const Board& board, Touches& touches, Greet greet);
    ~Server();

    /// On any free port, for 0. It may be tried again.
    std::error_code listen(int port);
    int port() const;
    /// Until `stop`.
    void run();

    /// From any thread: the board has changed.
    void refresh();
    void stop();

    struct State;

private:
    std::unique_ptr<State> state_;
};

}  // namespace wellenwerk::show
