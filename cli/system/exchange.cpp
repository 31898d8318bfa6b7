#include "../exchange.hpp"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "../replies.hpp"
#include "wellenwerk/support/atomic_file.hpp"

namespace wellenwerk::cli {
namespace {

#ifdef _WIN32
constexpr const char* kNowhere = "NUL";
#else
constexpr const char* kNowhere = "/dev/null";
#endif

void endWhenGone(const std::filesystem::path& file) {
    for (std::error_code error; std::filesystem::exists(file, error) || error;)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    AtomicFile::discardAll();
    std::_Exit(1);
}

}  // namespace

std::vector<std::string> beginExchange(const std::string& folder) {
    std::vector<std::string> words;
    std::ifstream given(folder + "/arguments", std::ios::binary);
    if (!given) std::_Exit(1);  // cancelled already
    for (std::string word; std::getline(given, word, '\0');) words.push_back(word);
    replies.exchange.open(folder + "/replies", std::ios::binary);
    if (!replies.exchange || !std::freopen((folder + "/output").c_str(), "wb", stdout) ||
        !std::freopen(kNowhere, "rb", stdin) || !std::freopen(kNowhere, "wb", stderr))
        std::_Exit(1);
    std::thread(endWhenGone, folder + "/arguments").detach();
    return words;
}

}  // namespace wellenwerk::cli
