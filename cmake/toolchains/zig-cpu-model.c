// What __builtin_cpu_init and __builtin_cpu_supports need of the compiler's runtime, which zig's lacks.
// It knows only the two features that support/simd/isa.hpp asks for.
#include <sys/sysctl.h>

#pragma GCC visibility push(hidden)

struct {
    unsigned vendor, type, subtype, features;
} __cpu_model = {0};

static unsigned has(const char* name) {
    int value = 0;
    size_t size = sizeof value;
    return sysctlbyname(name, &value, &size, 0, 0) == 0 && value;
}

int __cpu_indicator_init(void) {
    enum { kAvx2 = 10, kFma = 14 };
    __cpu_model.features = has("hw.optional.avx2_0") << kAvx2 | has("hw.optional.fma") << kFma;
    return 0;
}
