#include "../adapter.hpp"
#include "loader.hpp"
#include "record_view.hpp"
#include "scrub_bar.hpp"

namespace wellenwerk::pd {

void defineTurntableViews() {
    static constexpr ViewType kRecord{"turntable_view", {320, 320}, makeView<RecordView>};
    static constexpr ViewType kBar{"turntable_bar", {320, 44}, makeView<ScrubBar>};
    static constexpr Loader::Type kLoader;
    defineView(kRecord);
    defineView(kBar);
    Box<Loader, Loader::Type>::define("turntable_loader", kLoader);
}

}  // namespace wellenwerk::pd
