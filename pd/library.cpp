#include "adapter.hpp"
#include "box.hpp"
#include "catalogue.hpp"
#include "export.hpp"
#include "system/keeping.hpp"
#include "this_pd.hpp"
#include "wellenwerk/support/simd/isa.hpp"
#include "wellenwerk/support/version.hpp"

extern "C" WELLENWERK_EXPORT void wellenwerk_setup() {
    using namespace wellenwerk;
    // An app's Pds share their classes, but each loads the library.
    if (zgetfn(&pd_objectmaker, gensym("wellenwerk_job"))) return;
    pd::isEmbedded |= pd::isInLibpd();
    pd::ThisPd::pdClass = pd::plainClass("wellenwerk");
    class_set_extern_dir(pd::lasting(class_gethelpdir(pd::ThisPd::pdClass)));
    for (const Blueprint* blueprint : allProcessors()) {
        blueprint->prepare();
        pd::defineSignalObject(*blueprint);
        if (blueprint->hasControlRate) pd::defineControlObject(*blueprint);
    }
    pd::defineJobObject();
    pd::defineCheckReport();
    pd::defineAnnotator();
    pd::defineDirectivityLayout();
    pd::defineDirectivityCalibration();
    pd::defineWavesetData();
    pd::defineWaterMesh();
    pd::defineControlNets();
    pd::defineSignalNets();
    pd::defineOnsetData();
    pd::definePassageSearch();
    pd::defineDirectivityPattern();
    pd::defineTurntableViews();
    pd::defineDirectivityViews();
    pd::defineWaterViews();
    pd::defineNetView();
    pd::defineShow();
    pd::defineSettings();
    post("wellenwerk %s (%s)", kVersion, simd::name(simd::active));
}
