// Pd is C, and no exception may reach it. So it calls us only through these.
#pragma once

#include <m_pd.h>

#include <exception>
#include <memory>
#include <new>

// A Pd that is built for several instances does not export these, and gensym() finds them in any Pd.
#ifndef PDINSTANCE
#define s_anything (*gensym("anything"))
#define s_bang (*gensym("bang"))
#define s_float (*gensym("float"))
#define s_list (*gensym("list"))
#define s_signal (*gensym("signal"))
#define s_symbol (*gensym("symbol"))
#endif

namespace wellenwerk::pd {

/// An exception becomes one message, and a result of zero. `action` may delete `object`.
template <class Action>
auto guard(const Action& action, void* object = nullptr, const char* name = "wellenwerk") noexcept {
    try {
        return action();
    } catch (const std::bad_alloc&) {
        pd_error(object, "%s: out of memory", name);
    } catch (const std::exception& error) {
        pd_error(object, "%s: %s", name, error.what());
    }
    return decltype(action())();
}

template <auto function>
struct Guarded;

template <class Result, class... Given, Result (*function)(Given...)>
struct Guarded<function> {
    static Result call(Given... given) {
        return guard([&] { return function(given...); });
    }
};

/// The same function, for Pd to call.
template <auto function>
inline constexpr auto guarded = Guarded<function>::call;

template <class Function>
t_method method(Function* function) {
    return reinterpret_cast<t_method>(function);
}

/// Calls a method of its owner, which may delete the owner.
class Clock {
public:
    template <auto tick, class Object>
    static Clock of(Object* self) {
        return Clock(clock_new(self, method(+[](Object* one) { guard([one] { (one->*tick)(); }); })));
    }

    void delay(double milliseconds) const noexcept { clock_delay(clock_.get(), milliseconds); }

private:
    explicit Clock(t_clock* clock) : clock_(clock, clock_free) {}

    std::unique_ptr<t_clock, void (*)(t_clock*)> clock_;
};

}  // namespace wellenwerk::pd
