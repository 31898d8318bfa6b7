// The `wellenwerk` program. Exit status: 0 for success, 1 for bad input, 2 for wrong usage.
#include <CLI/CLI.hpp>
#include <iostream>

#include "describe.hpp"
#include "wellenwerk/support/simd/isa.hpp"
#include "wellenwerk/support/version.hpp"

namespace {

int run(int argc, char** argv) {
    using namespace wellenwerk;
    CLI::App app("Wellenwerk's instruments, on the command line.", "wellenwerk");
    app.set_version_flag("--version",
                         std::string("wellenwerk ") + kVersion + " (" + simd::name(simd::active) + ")");
    app.require_subcommand(1);
    app.add_subcommand("describe", "Print every processor's parameters and outputs as JSON")->callback([] {
        std::cout << cli::describe() << '\n';
    });
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    return 0;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        return run(argc, argv);
    } catch (const std::exception& error) {
        std::cerr << "wellenwerk: " << error.what() << '\n';
        return 1;
    }
}
