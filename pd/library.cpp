#include <m_pd.h>

#include "adapter.hpp"
#include "catalogue.hpp"
#include "wellenwerk/support/simd/isa.hpp"
#include "wellenwerk/support/version.hpp"

#if defined(_WIN32)
#define WELLENWERK_EXPORT __declspec(dllexport)
#else
#define WELLENWERK_EXPORT __attribute__((visibility("default")))
#endif

extern "C" WELLENWERK_EXPORT void wellenwerk_setup() {
    using namespace wellenwerk;
    for (const Blueprint* blueprint : allProcessors()) {
        blueprint->prepare();
        pd::defineSignalObject(*blueprint);
        if (blueprint->hasControlRate) pd::defineControlObject(*blueprint);
    }
    pd::defineJobObject();
    pd::defineAnnotator();
    pd::defineDirectivityLayout();
    pd::defineDirectivityCalibration();
    pd::defineWavesetData();
    pd::defineWaterMesh();
    pd::defineOnsetData();
    pd::definePassageSearch();
    pd::defineDirectivityPattern();
    pd::defineTurntableViews();
    pd::defineDirectivityViews();
    pd::defineWaterViews();
    pd::defineSettings();
    post("wellenwerk %s (%s)", kVersion, simd::name(simd::active));
}
