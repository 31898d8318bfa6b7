// What a host relies on when it starts a program. The shell stands in for that.
#include <fcntl.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <string>

#include "child.hpp"

using namespace wellenwerk;

namespace {

std::string outputOf(Child& child) {
    std::string text(4096, '\0');
    return text.substr(0, child.read(text.data(), text.size()));
}

auto openDescriptors() { return std::distance(std::filesystem::directory_iterator("/dev/fd"), {}); }

}  // namespace

BOOST_AUTO_TEST_CASE(a_child_has_three_streams_and_nothing_else_of_its_host) {
    static int forks = 0;
    pthread_atfork([] { ++forks; }, nullptr, nullptr);
    const int held = open("/dev/null", O_RDONLY);
    Child child("/bin/sh",
                {"-c", "cat; echo \"$1\" >&2; test ! -e /dev/fd/" + std::to_string(held), "sh", "a \"b\""});
    BOOST_TEST(child.write("sound"));
    child.closeInput();
    BOOST_TEST(outputOf(child) == "sound");
    std::string line;
    std::getline(child.errors(), line);
    BOOST_TEST(line == "a \"b\"");
    BOOST_TEST(child.succeeds());
    BOOST_TEST(forks == 0);
    close(held);
}

BOOST_AUTO_TEST_CASE(however_a_child_ends_nothing_of_it_stays) {
    const auto before = openDescriptors();
    BOOST_CHECK_THROW(Child("/no/such/program", {}), std::system_error);
    {
        Child deaf("/bin/sh", {"-c", "exit 3"}), asked("/bin/sh", {"-c", "exec cat"});
        const Child left("/bin/sh", {"-c", "exec sleep 100"});
        BOOST_TEST(!deaf.write(std::string(1 << 22, 'x')));  // and no SIGPIPE ends the host
        BOOST_TEST(!deaf.succeeds());
        asked.interrupt();
        BOOST_TEST(!asked.succeeds());
    }
    BOOST_TEST(openDescriptors() == before);
    BOOST_TEST(waitpid(-1, nullptr, WNOHANG) == -1);
}
