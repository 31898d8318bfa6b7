#pragma once

#include <cstdlib>
#include <memory>
#include <new>

#ifndef _WIN32
#include <sys/mman.h>
#endif

namespace wellenwerk::pd {

/// Zeros that nobody has had to write. A failure throws.
inline std::shared_ptr<void> mapZeros(std::size_t bytes) {
#ifdef _WIN32
    void* pages = std::calloc(bytes, 1);
    if (!pages) throw std::bad_alloc();
    return {pages, std::free};
#else
    // calloc would clear up to 32 MB that it has used before.
    void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    return {pages, [bytes](void* first) { munmap(first, bytes); }};
#endif
}

}  // namespace wellenwerk::pd
