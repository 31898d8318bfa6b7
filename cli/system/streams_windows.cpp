// The standard streams carry samples, and lines that other programs read, so no byte may be translated.
#include <fcntl.h>
#include <io.h>

namespace {

[[gnu::constructor]] void makeStreamsBinary() {
    for (int stream = 0; stream < 3; ++stream) _setmode(stream, O_BINARY);
}

}  // namespace
