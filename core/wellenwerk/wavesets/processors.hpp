#pragma once

#include "wellenwerk/support/blueprint.hpp"
#include "wellenwerk/wavesets/fx/waveset_fx.hpp"
#include "wellenwerk/wavesets/synth_triggered.hpp"
#include "wellenwerk/wavesets/waveset_analysis.hpp"
#include "wellenwerk/wavesets/waveset_data.hpp"
#include "wellenwerk/wavesets/waveset_get_feature.hpp"
#include "wellenwerk/wavesets/waveset_selector.hpp"
#include "wellenwerk/wavesets/waveset_synth_continuous.hpp"

namespace wellenwerk::wavesets {

inline constexpr auto processors = blueprintsOf<WavesetAnalysis, WavesetGetFeature, SynthTriggered,
                                                WavesetSynthContinuous, WavesetSelector, WavesetFX>;

}  // namespace wellenwerk::wavesets
