#include "all_jobs.hpp"
#include "wellenwerk/wavesets/jobs.hpp"

namespace wellenwerk {

JobTypes wavesetsJobs() { return wavesets::jobs; }

}  // namespace wellenwerk
