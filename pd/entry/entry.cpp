// For [wellenwerk/NAME], Pd opens a file of that name and calls NAME_setup. So each object has a copy of this
// small module, which loads the library that lies beside it.
#include <m_pd.h>

#include <array>
#include <cstring>

#include "../export.hpp"

extern "C" int sys_load_lib(t_canvas* canvas, const char* name);  // in s_stuff.h, which some Pds leave out

static void loadLibrary() {
    const t_class* here =
        class_new(gensym("wellenwerk entry"), nullptr, nullptr, sizeof(t_pd), CLASS_PD, A_NULL);
    const char* folder = class_gethelpdir(here);
    const std::size_t length = std::strlen(folder);
    constexpr char kLibrary[] = "/wellenwerk";
    std::array<char, MAXPDSTRING> path{};
    if (length + sizeof kLibrary <= path.size()) {
        std::memcpy(path.data(), folder, length + 1);
        std::memcpy(path.data() + length, kLibrary, sizeof kLibrary);
        if (sys_load_lib(nullptr, path.data())) return;
    }
    pd_error(nullptr, "wellenwerk: cannot load the library in '%s'", folder);
}

#define WELLENWERK_ENTRY(name) \
    extern "C" WELLENWERK_EXPORT void name##_setup() { loadLibrary(); }
#include "entries.inc"
