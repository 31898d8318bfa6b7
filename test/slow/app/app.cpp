// usage: app FOLDER [RATE PATCH]...
// Plays each patch in a Pd of its own, on a thread of its own. FOLDER is Wellenwerk's. A patch may send to
// `app`:
//   end       frees its Pd
//   leave     stops playing, and leaves its Pd for the app's exit
//   meet      waits until all patches have sent this
//   outlive   waits until the first patch's Pd has been freed
#include <z_libpd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#ifdef IS_LINKED
#include <wellenwerk_embed.h>
#endif

namespace {

int patches = 0;
std::atomic<int> opened{0}, met{0};
std::atomic<bool> isFirstFreed{false};
std::mutex making;  // libpd makes and frees one Pd at a time
thread_local int number = -1;
thread_local std::string wish, line;

template <class Condition>
void waitUntil(Condition holds) {
    while (!holds()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

void print(const char* text) {
    line += text;
    if (line.empty() || line.back() != '\n') return;
    std::printf("%d %s", number, line.c_str());
    line.clear();
}

t_pdinstance* open(const std::filesystem::path& folder, int rate, const std::filesystem::path& patch) {
    const std::lock_guard lock(making);
    t_pdinstance* pd = libpd_new_instance();
    libpd_set_instance(pd);
    libpd_set_printhook(print);
    libpd_set_messagehook([](const char*, const char* word, int, t_atom*) { wish = word; });
    libpd_bind("app");
    libpd_init_audio(0, 2, rate);
    libpd_add_to_search_path(folder.parent_path().c_str());
    libpd_openfile(patch.filename().c_str(), patch.parent_path().c_str());
    return pd;
}

void play(int place, const char* folder, int rate, const char* patch) {
    number = place;
    waitUntil([] { return opened == number; });
    t_pdinstance* pd = open(folder, rate, patch);
    ++opened;
    std::vector<float> block(2 * static_cast<std::size_t>(libpd_blocksize()));
    while (wish != "end" && wish != "leave") {
        if (wish == "meet") ++met, waitUntil([] { return met == patches; });
        if (wish == "outlive") waitUntil([] { return isFirstFreed.load(); });
        wish.clear();
        libpd_process_float(1, nullptr, block.data());
    }
    if (wish == "leave") return;
    const std::lock_guard lock(making);
    libpd_free_instance(pd);
    if (number == 0) isFirstFreed = true;
}

}  // namespace

int main(int argc, char** argv) {
    libpd_init();
    libpd_set_printhook(print);
#ifdef IS_LINKED
    std::printf("program %d\n", wellenwerk_embed(argv[1]));
#endif
    patches = (argc - 2) / 2;
    std::vector<std::thread> threads;
    for (int i = 0; i < patches; ++i)
        threads.emplace_back(play, i, argv[1], std::stoi(argv[2 + 2 * i]), argv[3 + 2 * i]);
    for (std::thread& thread : threads) thread.join();
    for (const int signal : {SIGINT, SIGTERM}) {
        const auto handler = std::signal(signal, SIG_DFL);
        if (handler != SIG_DFL && handler != SIG_IGN) std::printf("signal %d was taken over\n", signal);
    }
}
