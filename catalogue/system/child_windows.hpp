// What child.cpp needs from Windows; child_posix.hpp describes it.
#pragma once

// clang-format off
#include <winsock2.h>  // Asio needs it before windows.h
#ifndef __kernel_entry
#define __kernel_entry  // MinGW lacks it
#endif

#include <boost/winapi/handle_info.hpp>  // which Boost.Process forgets
// clang-format on

#include <algorithm>
#include <array>
#include <filesystem>

#include "boost_process.hpp"
#include "wellenwerk/support/system/windows.hpp"

namespace wellenwerk::os {

inline std::filesystem::path ownBinary() {
    static const wchar_t anchor = 0;
    HMODULE module = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       &anchor, &module);
    std::wstring path(32768, L'\0');
    path.resize(GetModuleFileNameW(module, path.data(), static_cast<DWORD>(path.size())));
    return path;
}

/// Boost lets the child's own ends through again.
inline void keepPrivate(const boost::process::pipe& pipe) {
    for (HANDLE end : {pipe.native_source(), pipe.native_sink()})
        SetHandleInformation(end, HANDLE_FLAG_INHERIT, 0);
}

struct SignalGuard {};

/// The child inherits its three streams alone, and opens no window.
template <class... Properties>
boost::process::child spawn(const std::string& program, const std::vector<std::string>& arguments,
                            Properties&&... properties) {
    namespace process = boost::process;
    std::array<HANDLE, 3> streams{};
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
    std::vector<char> memory(size);
    auto* const list = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(memory.data());
    InitializeProcThreadAttributeList(list, 1, 0, &size);
    const std::unique_ptr<_PROC_THREAD_ATTRIBUTE_LIST, decltype(&DeleteProcThreadAttributeList)> owner(
        list, DeleteProcThreadAttributeList);
    const auto confine = [&](auto& start) {
        streams = {start.startup_info.hStdInput, start.startup_info.hStdOutput, start.startup_info.hStdError};
        UpdateProcThreadAttribute(list, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams.data(), sizeof streams,
                                  nullptr, nullptr);
        start.set_startup_info_ex();
        start.startup_info_ex.lpAttributeList =
            reinterpret_cast<decltype(start.startup_info_ex.lpAttributeList)>(list);
        start.creation_flags |= CREATE_NO_WINDOW;
    };
    std::vector<std::wstring> words(arguments.size());
    std::transform(arguments.begin(), arguments.end(), words.begin(), wide);
    // `exe` and `args` would need Boost.Filesystem's compiled library.
    const std::wstring line = process::detail::windows::build_args(wide(program), std::move(words));
    return process::child(process::cmd = line, std::forward<Properties>(properties)...,
                          process::extend::on_setup(confine));
}

inline void end(boost::process::child& child, bool) { TerminateProcess(child.native_handle(), 1); }

inline bool succeeds(boost::process::child& child) {
    WaitForSingleObject(child.native_handle(), INFINITE);
    DWORD status = 1;
    return GetExitCodeProcess(child.native_handle(), &status) && status == 0;
}

}  // namespace wellenwerk::os
