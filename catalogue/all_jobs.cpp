#include "all_jobs.hpp"

#include "check/check.hpp"
#include "opening_hours.hpp"
#include "wellenwerk/passages/jobs.hpp"
#include "wellenwerk/support/jobs.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk {

std::vector<const JobType*> allJobs() {
    std::vector<const JobType*> all;
    for (const JobTypes some : {JobTypes(jobs), wavesetsJobs(), turntableJobs(), directivityJobs(),
                                JobTypes(passages::jobs), JobTypes(hours::jobs)})
        all.insert(all.end(), some.begin(), some.end());
    return all;
}

const JobType& findJob(std::string_view name) {
    if (name == check::Check::name) return jobTypeOf<check::Check>;
    for (const JobType* job : networksJobs()) {
        if (name == job->name) return *job;
    }
    std::string known;
    for (const JobType* job : allJobs()) {
        if (lowerCase(job->name) == lowerCase(name)) return *job;
        known += (known.empty() ? "" : ", ") + std::string(job->name);
    }
    throw std::runtime_error("there is no job '" + std::string(name) + "'; use one of " + known);
}

double numberIn(const Param& param, const std::string& text) {
    std::string names;
    for (int i = 0; i < param.choices.size(); ++i) {
        if (lowerCase(text) == lowerCase(param.choices[i])) return i;
        names += (i == 0 ? "one of " : ", ") + std::string(param.choices[i]);
    }
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (!text.empty() && *end == '\0') return number;
    throw std::runtime_error(std::string(param.name) + " must be " + (names.empty() ? "a number" : names) +
                             ", not '" + text + "'");
}

}  // namespace wellenwerk
