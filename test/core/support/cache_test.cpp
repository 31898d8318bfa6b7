#include "wellenwerk/support/cache.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

using namespace wellenwerk;
namespace fs = std::filesystem;

BOOST_AUTO_TEST_CASE(a_digest_depends_on_every_byte_and_not_on_the_pieces) {
    const std::string zeros(100, '\0');
    std::set<std::string> digests;
    for (std::size_t i = 0; i < zeros.size(); ++i) {
        std::string text = zeros;
        text[i] = '\x80';
        BOOST_TEST(Hash().add(text.substr(0, i)).add(text.substr(i)).digest() == Hash().add(text).digest());
        digests.insert({Hash().add(text).digest(), Hash().add(zeros.substr(i)).digest()});
    }
    BOOST_TEST(digests.size() == 200U);
}

BOOST_AUTO_TEST_CASE(a_full_cache_drops_what_was_used_longest_ago) {
    const fs::path home =
        fs::temp_directory_path() / ("wellenwerk-" + std::to_string(std::random_device()()));
    setenv("XDG_CACHE_HOME", home.c_str(), 1);
    const Cache cache("topic", 2500);
    const std::string bytes(1000, 'x');
    BOOST_TEST((cache.keep("a", bytes) && cache.keep("b", bytes)));
    for (const auto& entry : fs::directory_iterator(home / "wellenwerk/topic")) {
        fs::last_write_time(entry, entry.last_write_time() - std::chrono::hours(1));
    }
    BOOST_TEST((cache.find("a") == bytes));
    BOOST_TEST(cache.keep("c", bytes));
    BOOST_TEST((cache.find("a") && !cache.find("b") && cache.find("c")));
    BOOST_TEST(!cache.keep("d", std::string(3000, 'x')));
    fs::remove_all(home);
}
