// A job is slow work: reading a file, analysing a sound, filling a store. What it must provide:
//
//   struct Example {
//       static constexpr const char* name = "findExample";    // the same in every host
//       static constexpr const char* summary = "one line";
//       static constexpr Place place = Place::Either;
//       static constexpr std::array params{field::sound(...).required(), field::number(...)};
//       WELLENWERK_ENUM(Id, params, Sound, Threshold);        // the places in `params`
//       static constexpr std::array results{field::number(...)};
//       WELLENWERK_ENUM(Result, results, Level);              // the places in `results`
//       static void run(JobCall&);                            // fills the results, or throws the one message
//   };
//
// A job that needs the program's own libraries has no `run`: a file in cli/ supplies it. A job that
// runs in the program can have one result with samples.
//
// Optional member:
//   static constexpr bool readsInPlace   it reads the host's own Sound or Store, and not a copy. The host
//                                        waits until it ends or clears `isBorrowing`, so one must come soon
#pragma once

#include "wellenwerk/support/job_call.hpp"
#include "wellenwerk/support/size_limits.hpp"

namespace wellenwerk {

enum class Place : std::uint8_t {
    Host,     ///< On a thread of the host. The program decodes a Sound's file for it first.
    Program,  ///< In the program. A Sound in memory travels there in a file.
    Either,   ///< Where its Sound is: a file in the program, and a Buffer or arrays in the host.
};

namespace member {
// clang-format off
template <class J> using Run = decltype(&J::run);
template <class J> using ReadsInPlace = decltype(J::readsInPlace);
// clang-format on
}  // namespace member

/// A job's class as plain data, so that one adapter per host serves them all.
struct JobType {
    const char* name = "";
    const char* summary = "";
    Place place = Place::Host;
    Span<const Field> params{};
    Span<const Field> results{};
    bool readsInPlace = false;
    void (*work)(JobCall&) = nullptr;

    /// Gives the inputs that were left out their defaults, and throws the one message for a wrong one.
    void complete(Values& inputs) const {
        inputs.resize(params.size());
        for (int id = 0; id < params.size(); ++id) {
            const Param& param = params[id].param;
            Value& value = inputs[id];
            if (!value.isGiven() && param.isRequired)
                throw std::runtime_error(param.name + std::string(" is missing"));
            if (!value.isGiven() && !params[id].isList && !std::isnan(param.initial)) value = param.initial;
            for (double& number : value.numbers) {
                const auto given = static_cast<float>(number);
                if (!isInRange(param, given))
                    throw std::runtime_error(rangeRefusal(param.name, param, given).data());
                if (param.isWhole) number = std::floor(number);
                // The tables and Pd hold floats, and the other hosts doubles.
                if (!params[id].isList && number == given && number != std::floor(number))
                    number = shortestDecimal(given);
            }
        }
    }

    /// Does the work in this process, on this thread.
    void run(JobCall& call) const {
        complete(call.inputs);
        if (!readsInPlace) call.copyBorrowed();
        call.results.assign(results.size(), {});
        work(call);
    }

    template <class J>
    static constexpr JobType from() {
        JobType made{J::name, J::summary, J::place, J::params, J::results};
        if constexpr (has<member::ReadsInPlace, J>) made.readsInPlace = J::readsInPlace;
        if constexpr (has<member::Run, J>) made.work = J::run;
        return made;
    }
};

template <class J>
inline constexpr JobType jobTypeOf = JobType::from<J>();

/// The jobs of an instrument, for the hosts and the tests to walk.
template <class... Jobs>
inline constexpr std::array<const JobType*, sizeof...(Jobs)> jobTypesOf{&jobTypeOf<Jobs>...};

using JobTypes = Span<const JobType* const>;

/// The place of the field called `name`, or -1.
constexpr int findField(Span<const Field> fields, std::string_view name) {
    for (int id = 0; id < fields.size(); ++id) {
        if (name == fields[id].name()) return id;
    }
    return -1;
}

}  // namespace wellenwerk
