// What m_pd.h has no means for. Nothing else reads the structures of Pd's other headers.
#pragma once

#include <m_pd.h>

#include <cstddef>
#include <memory>

namespace wellenwerk::pd {

/// Where Pd keeps the last number sent to a signal inlet, which a chord needs for each of its notes.
t_float* inletNumber(const t_object* object, int inlet);

/// Whether Pd sends this object the pointer's motion and the keys.
bool holdsGrab(t_glist* glist, const t_object* object);

/// The patch that a user would say `canvas` is part of: the library's own abstractions count as objects.
t_canvas* usersPatch(t_canvas* canvas);

/// Cords of several channels came with Pd 0.54. In an older Pd, every cord has one.
namespace multichannel {

bool isAvailable() noexcept;
/// For `class_new`. The `dsp` method of such a class must call `makeOutlet` for each signal outlet.
int classFlag() noexcept;
/// They lie one after another in `s_vec`.
int channelsOf(const t_signal& signal) noexcept;
/// It replaces `*signal`.
void makeOutlet(t_signal** signal, int channels) noexcept;

}  // namespace multichannel

/// Tells whether an array is still as it was found. Pd frees, moves and renames arrays without a word.
class ArrayWatch {
public:
    ArrayWatch() noexcept { gpointer_init(&pointer_); }
    ~ArrayWatch() { gpointer_unset(&pointer_); }
    ArrayWatch(const ArrayWatch&) = delete;
    ArrayWatch& operator=(const ArrayWatch&) = delete;

    void watch(const t_symbol* name, t_garray* array, t_word* words) noexcept;
    bool isIntact() const noexcept { return gpointer_check(&pointer_, 0) && name_->s_thing == bound_; }

private:
    t_gpointer pointer_{};
    const t_symbol* name_ = nullptr;
    const t_pd* bound_ = nullptr;  // an older Pd leaves the pointer valid through a rename
};

/// An array's memory.
using Words = std::unique_ptr<t_word, void (*)(void*)>;

/// Cleared memory for `points` and a spare one, on any thread. A failure throws.
Words allocateWords(std::size_t points);

/// Makes `words` the contents of an array of floats, and leaves in it what is to be freed. Growing an array
/// takes Pd a time in proportion to its size, and this does not.
void replaceWords(t_garray* array, Words& words, int points);

}  // namespace wellenwerk::pd
