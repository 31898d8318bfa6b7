#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/wavesets/synth_triggered.hpp"
#include "wellenwerk/wavesets/waveset_analysis.hpp"
#include "wellenwerk/wavesets/waveset_data.hpp"
#include "wellenwerk/wavesets/waveset_get_feature.hpp"

namespace wellenwerk::wavesets {

inline constexpr auto processors = blueprintsOf<WavesetAnalysis, WavesetGetFeature, SynthTriggered>;

}  // namespace wellenwerk::wavesets
