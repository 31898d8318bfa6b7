// Every job, compiled once for both servers, for Pd and for the program.
#pragma once

#include "wellenwerk/support/job.hpp"

namespace wellenwerk {

JobTypes wavesetsJobs();
JobTypes turntableJobs();
JobTypes directivityJobs();
/// Only a server can use these, so `allJobs` leaves them out.
JobTypes networksJobs();

std::vector<const JobType*> allJobs();
/// The job of this name, in any letter case, a network's, or the self-test. Throws if there is none.
const JobType& findJob(std::string_view name);
/// The number that a text stands for, which may name a choice. Throws the one message if there is none.
double numberIn(const Param& param, const std::string& text);

}  // namespace wellenwerk
