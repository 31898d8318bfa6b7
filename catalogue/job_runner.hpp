#pragma once

#include "wellenwerk/support/job.hpp"

namespace wellenwerk {

/// Runs a job where its `place` says: on this thread, or in the package's program. It blocks, and a failure
/// throws the one message.
void runJob(const JobType& job, JobCall& call);

/// A sound file of any length, which the program decodes as fast as a listener takes it. The listener runs on
/// another thread, and must return soon after `call` is cancelled.
Recording streamSound(const std::string& path, JobCall& call);

}  // namespace wellenwerk
