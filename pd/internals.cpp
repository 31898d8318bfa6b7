#include "internals.hpp"

#include <g_canvas.h>
extern "C" {
#include <m_imp.h>
}

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <new>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace wellenwerk::pd {
namespace {

using SetChannels = void (*)(t_signal**, int);

/// Null in an older Pd, which would refuse an external that is linked to it.
SetChannels setChannels() noexcept {
    constexpr const char* kName = "signal_setmultiout";
#ifdef _WIN32
    static const auto found = reinterpret_cast<void (*)()>(
        GetProcAddress(GetModuleHandleA(PD_FLOATSIZE == 64 ? "pd64.dll" : "pd.dll"), kName));
#else
    static void* const found = dlsym(RTLD_DEFAULT, kName);
#endif
    return reinterpret_cast<SetChannels>(found);
}

}  // namespace

bool multichannel::isAvailable() noexcept { return setChannels() != nullptr; }

int multichannel::classFlag() noexcept {
    constexpr int kMultichannel = 0x10;
    return isAvailable() ? kMultichannel : CLASS_DEFAULT;
}

int multichannel::channelsOf(const t_signal& signal) noexcept {
#if PD_MINOR_VERSION >= 54
    return isAvailable() ? signal.s_nchans : 1;
#else
    return isAvailable() ? signal.s_refcount : 1;  // where the newer Pd has s_nchans
#endif
}

void multichannel::makeOutlet(t_signal** signal, int channels) noexcept {
    if (isAvailable()) setChannels()(signal, channels);
}

t_float* inletNumber(const t_object* object, int inlet) { return obj_findsignalscalar(object, inlet); }

bool holdsGrab(t_glist* glist, const t_object* object) {
    const t_editor* editor = glist_getcanvas(glist)->gl_editor;
    return editor && editor->e_grab == &object->te_g;
}

t_canvas* usersPatch(t_canvas* canvas) {
    const auto isOurs = [](const t_canvas* patch) {
        std::error_code ignored;
        const auto folder = std::filesystem::u8path(canvas_getdir(patch)->s_name);
        return std::filesystem::exists(folder / "wellenwerk-meta.pd", ignored);
    };
    while (canvas && canvas->gl_owner && isOurs(canvas)) canvas = canvas->gl_owner;
    return canvas;
}

void ArrayWatch::watch(const t_symbol* name, t_garray* array, t_word* words) noexcept {
    name_ = name;
    bound_ = name->s_thing;
    gpointer_setarray(&pointer_, garray_getarray(array), words);
}

Words allocateWords(std::size_t points) {
#ifdef _WIN32
    // Pd may have another C library, with a heap of its own.
    Words words(static_cast<t_word*>(getbytes((points + 1) * sizeof(t_word))),
                [](void* memory) { freebytes(memory, 0); });
#else
    // Pd's getbytes does the same, but prints on failure, which only Pd's thread may do.
    Words words(static_cast<t_word*>(std::calloc(points + 1, sizeof(t_word))), std::free);
#endif
    if (!words) throw std::bad_alloc();
    return words;
}

void replaceWords(t_garray* array, Words& words, int points) {
    int size = 0;
    t_word* old = nullptr;
    garray_getfloatwords(array, &size, &old);
    t_array& inside = *garray_getarray(array);
    if (inside.a_n == size && inside.a_vec == reinterpret_cast<char*>(old)) {
        inside.a_vec = reinterpret_cast<char*>(words.release());
        inside.a_n = points + 1;
        words.reset(old);
        // Cutting off the spare point makes Pd restart DSP and redraw, as after any resize.
        return garray_resize_long(array, points);
    }
    // This Pd lays its arrays out in another way than the headers say.
    garray_resize_long(array, points);
    garray_getfloatwords(array, &size, &old);
    std::copy_n(words.get(), std::min(size, points), old);
    garray_redraw(array);
}

}  // namespace wellenwerk::pd
