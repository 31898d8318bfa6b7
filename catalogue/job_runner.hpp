#pragma once

#include "wellenwerk/support/job.hpp"

namespace wellenwerk {

/// Runs a job where its `place` says: on this thread, or in the package's program. It blocks, and a failure
/// throws the one message.
void runJob(const JobType& job, JobCall& call);

}  // namespace wellenwerk
