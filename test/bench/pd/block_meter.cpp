// [block_meter]: a bang answers with the most CPU time that Pd's thread has used from one block to the next
// since the bang before, in microseconds.
#include <m_pd.h>

#include <algorithm>
#include <ctime>
#include <utility>

namespace {

struct Meter {
    t_object header;
    t_clock* clock;
    double last, longest;
};

t_class* meterClass;

void tick(Meter* meter) {
    timespec used{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    const double now = static_cast<double>(used.tv_sec) * 1e6 + static_cast<double>(used.tv_nsec) / 1e3;
    meter->longest = std::max(meter->longest, now - std::exchange(meter->last, now));
    clock_delay(meter->clock, sys_getblksize());
}

void answer(Meter* meter) {
    outlet_float(meter->header.ob_outlet, static_cast<t_float>(std::exchange(meter->longest, 0)));
}

void* create() {
    auto* meter = reinterpret_cast<Meter*>(pd_new(meterClass));
    outlet_new(&meter->header, &s_float);
    meter->clock = clock_new(meter, reinterpret_cast<t_method>(tick));
    clock_setunit(meter->clock, 1, 1);
    tick(meter);
    return meter;
}

void destroy(Meter* meter) { clock_free(meter->clock); }

}  // namespace

extern "C" __attribute__((visibility("default"))) void block_meter_setup() {
    meterClass = class_new(gensym("block_meter"), create, reinterpret_cast<t_method>(destroy), sizeof(Meter),
                           CLASS_DEFAULT, A_NULL);
    class_addbang(meterClass, answer);
}
