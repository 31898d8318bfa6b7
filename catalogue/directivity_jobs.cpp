#include "all_jobs.hpp"
#include "layouts.hpp"
#include "wellenwerk/directivity/jobs.hpp"

namespace wellenwerk {

JobTypes directivityJobs() { return directivity::jobs; }

void directivity::ReadLayout::run(JobCall& call) {
    const LayoutFile file = loadLayout(call[Path].text());
    for (const std::string& warning : file.warnings) call.warn(warning);
    call.results = {{file.interleaved(), 4, call.sampleRate}, file.interleaved()};
}

}  // namespace wellenwerk
