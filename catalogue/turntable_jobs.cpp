#include "all_jobs.hpp"
#include "wellenwerk/turntable/jobs.hpp"

namespace wellenwerk {

JobTypes turntableJobs() { return turntable::jobs; }

}  // namespace wellenwerk
