// Before 12.3, GCC's std::filesystem::path gives UTF-8 on Windows, but takes each byte that it is given for a
// letter. It does that through std::codecvt<wchar_t, char>::do_in, for which the linker substitutes this.
// Only our own binaries' copies of the C++ library are affected.
#include <codecvt>
#include <locale>

namespace wellenwerk::os {

std::codecvt_base::result readUtf8(const void*, std::mbstate_t& state, const char* from, const char* fromEnd,
                                   const char*& fromNext, wchar_t* to, wchar_t* toEnd,
                                   wchar_t*& toNext) asm("__wrap_" WELLENWERK_CONVERSION);

std::codecvt_base::result readUtf8(const void*, std::mbstate_t& state, const char* from, const char* fromEnd,
                                   const char*& fromNext, wchar_t* to, wchar_t* toEnd, wchar_t*& toNext) {
    return std::codecvt_utf8_utf16<wchar_t>().in(state, from, fromEnd, fromNext, to, toEnd, toNext);
}

}  // namespace wellenwerk::os
