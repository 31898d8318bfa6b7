/* Pd's own entry passes its arguments on in the system's code page, while the rest of Pd takes UTF-8, as its
   GUI sends it. The code page stays as it is, so the external meets the same one as in a user's Pd. */
#include <stdlib.h>
#include <windows.h>

int sys_main(int argc, char** argv);

int wmain(int argc, wchar_t** wide) {
    char** argv = calloc(argc + 1, sizeof *argv);
    for (int i = 0; i < argc; ++i) {
        const int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        argv[i] = malloc(size);
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, argv[i], size, NULL, NULL);
    }
    return sys_main(argc, argv);
}
