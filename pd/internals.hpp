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

/// An array's memory.
using Words = std::unique_ptr<t_word, void (*)(void*)>;

/// Cleared memory for `points` and a spare one, on any thread. A failure throws.
Words allocateWords(std::size_t points);

/// Makes `words` the contents of an array of floats, and leaves in it what is to be freed. Growing an array
/// takes Pd a time in proportion to its size, and this does not.
void replaceWords(t_garray* array, Words& words, int points);

}  // namespace wellenwerk::pd
