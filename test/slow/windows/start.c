/* usage: start FILE
   Starts the command line that FILE holds as UTF-16, the way sclang does. Wine's own launcher would quote it
   anew. */
#include <stdio.h>
#include <windows.h>

int main(int argc, char** argv) {
    static wchar_t line[8192];
    FILE* file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    STARTUPINFOW start = {.cb = sizeof start};
    PROCESS_INFORMATION child;
    DWORD status = 127;
    if (file && fread(line, sizeof *line, 8191, file) > 0 &&
        CreateProcessW(NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) {
        WaitForSingleObject(child.hProcess, INFINITE);
        GetExitCodeProcess(child.hProcess, &status);
    }
    return (int)status;
}
