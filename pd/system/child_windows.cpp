#include <windows.h>

#include <array>
#include <cwchar>
#include <filesystem>
#include <stdexcept>
#include <system_error>

#include "child.hpp"
#include "wellenwerk/support/system/windows.hpp"

namespace wellenwerk::pd {
namespace {

using Handle = std::unique_ptr<void, decltype(&CloseHandle)>;

void require(bool isDone, const std::string& failure) {
    if (!isDone) throw std::system_error(static_cast<int>(GetLastError()), std::system_category(), failure);
}

std::filesystem::path programPath() {
    static const wchar_t anchor = 0;
    HMODULE external = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       &anchor, &external);
    std::wstring path(32768, L'\0');
    path.resize(GetModuleFileNameW(external, path.data(), static_cast<DWORD>(path.size())));
    return std::filesystem::path(path).parent_path() / "bin" / "wellenwerk.exe";
}

/// A program splits its own command line. Backslashes count as escapes only before a quotation mark.
std::wstring quoted(const std::wstring& word) {
    std::wstring text = L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t letter : word) {
        if (letter == L'"') text.append(backslashes + 1, L'\\');
        backslashes = letter == L'\\' ? backslashes + 1 : 0;
        text += letter;
    }
    return text.append(backslashes, L'\\') + L'"';
}

std::wstring environment() {
    const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> own(GetEnvironmentStringsW(),
                                                                           FreeEnvironmentStringsW);
    std::wstring block;
    for (const wchar_t* entry = own.get(); entry && *entry; entry += std::wcslen(entry) + 1) {
        block.append(entry).push_back(L'\0');
    }
    return block + L"WELLENWERK_PROGRESS=1" + L'\0';
}

struct Pipe {
    Handle reading{nullptr, CloseHandle};
    Handle writing{nullptr, CloseHandle};

    Pipe() {
        std::array<HANDLE, 2> ends{};
        require(CreatePipe(&ends[0], &ends[1], nullptr, 1 << 20), "cannot open a pipe");
        reading.reset(ends[0]);
        writing.reset(ends[1]);
    }

    /// Returns whether anything came. At the stream's end, it closes.
    bool drain(std::string& text) {
        DWORD waiting = 0;
        if (reading && !PeekNamedPipe(reading.get(), nullptr, 0, nullptr, &waiting, nullptr)) reading.reset();
        if (!reading || waiting == 0) return false;
        const std::size_t before = text.size();
        text.resize(before + waiting);
        DWORD count = 0;
        if (!ReadFile(reading.get(), &text[before], waiting, &count, nullptr)) reading.reset();
        text.resize(before + count);
        return true;
    }
};

class WindowsChild final : public Child {
public:
    explicit WindowsChild(const std::vector<std::string>& arguments) {
        const std::filesystem::path program = programPath();
        const std::string failure = "cannot run '" + program.string() + "'";
        std::wstring line = quoted(program.wstring());
        for (const std::string& argument : arguments) line += L' ' + quoted(os::wide(argument));

        // It inherits these alone: another job's pipe would not end while this process held it.
        const Pipe input;
        std::array<HANDLE, 3> streams{input.reading.get(), output_.writing.get(), errors_.writing.get()};
        for (HANDLE stream : streams) SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
        SIZE_T size = 0;
        InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
        std::vector<char> memory(size);
        STARTUPINFOEXW startup{};
        startup.StartupInfo.cb = sizeof startup;
        startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
        startup.StartupInfo.hStdInput = streams[0];
        startup.StartupInfo.hStdOutput = streams[1];
        startup.StartupInfo.hStdError = streams[2];
        startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(memory.data());
        require(InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size), failure);
        const std::unique_ptr<_PROC_THREAD_ATTRIBUTE_LIST, decltype(&DeleteProcThreadAttributeList)> list(
            startup.lpAttributeList, DeleteProcThreadAttributeList);
        require(UpdateProcThreadAttribute(list.get(), 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams.data(),
                                          sizeof streams, nullptr, nullptr),
                failure);

        std::wstring variables = environment();
        PROCESS_INFORMATION started{};
        require(CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                               CREATE_NO_WINDOW | CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT,
                               variables.data(), nullptr, &startup.StartupInfo, &started),
                failure);
        CloseHandle(started.hThread);
        process_.reset(started.hProcess);
        output_.writing.reset();
        errors_.writing.reset();
    }
    ~WindowsChild() override {
        if (TerminateProcess(process_.get(), 1)) succeeds();
    }

    bool read(std::string& output, std::string& errors) override {
        if (!output_.reading && !errors_.reading) return false;
        const bool hasOutput = output_.drain(output);
        if (!errors_.drain(errors) && !hasOutput) Sleep(2);  // nothing can wait for a nameless pipe
        return true;
    }

    bool succeeds() noexcept override {
        WaitForSingleObject(process_.get(), INFINITE);
        DWORD status = 1;
        return GetExitCodeProcess(process_.get(), &status) && status == 0;
    }

private:
    Pipe output_, errors_;
    Handle process_{nullptr, CloseHandle};
};

}  // namespace

std::unique_ptr<Child> Child::start(const std::vector<std::string>& arguments) {
    return std::make_unique<WindowsChild>(arguments);
}

}  // namespace wellenwerk::pd
