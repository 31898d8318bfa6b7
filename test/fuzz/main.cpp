// All of the parsers under libFuzzer, which ignores arguments that begin with two dashes. It works in the
// current folder.
//
//   fuzz --list
//   fuzz --target=NAME [LIBFUZZER'S OPTIONS] NAME    writes the seeds into the folder NAME, and fuzzes
//   fuzz --target=NAME FILE                          repeats a finding
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>

#include "target.hpp"

namespace wellenwerk::fuzz {

std::string fileWith(const std::string& name, const std::string& bytes) {
    std::filesystem::remove(name);  // some file systems write a truncated file through to the disk
    std::ofstream file(name, std::ios::binary);
    file << bytes << std::flush;
    require(file.good(), "the working folder takes files");
    return name;
}

std::string contentsOf(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

namespace {

Target chosen{};

void choose(const std::string& name) {
    chosen = targets().at(name);
    setenv("XDG_CACHE_HOME", std::filesystem::absolute("cache").c_str(), 1);
    std::filesystem::create_directories(name);
    int count = 0;
    for (const std::string& seed : chosen.seeds()) {
        chosen.run(seed);  // a refusal ends the program
        fileWith(name + "/seed-" + std::to_string(++count), seed);
    }
}

}  // namespace
}  // namespace wellenwerk::fuzz

using namespace wellenwerk::fuzz;

// NOLINTBEGIN(readability-identifier-naming,readability-non-const-parameter): libFuzzer's interface
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
    const std::string flag = "--target=", first = *count > 1 ? (*words)[1] : "";
    if (first.rfind(flag, 0) == 0) {
        choose(first.substr(flag.size()));
        return 0;
    }
    for (const auto& entry : targets()) std::cout << entry.first << '\n';
    std::exit(first == "--list" ? 0 : 2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        chosen.run(std::string(bytes, bytes + size));
    } catch (const std::runtime_error& refusal) {
        require(*refusal.what() != 0, "a refusal names its cause");
    }
    return 0;
}
// NOLINTEND(readability-identifier-naming,readability-non-const-parameter)
