#include <cstring>

#include "../adapter.hpp"
#include "catalogue.hpp"
#include "directivity_view.hpp"
#include "player.hpp"

namespace wellenwerk::pd {

void defineDirectivityViews() {
    static constexpr ViewType kView{"directivity_view", {480, 480}, makeView<DirectivityView>};
    defineView(kView);
    for (const Blueprint* deck : turntableInstrument().processors) {
        if (std::strcmp(deck->name, "LoopBufferScratch") != 0) continue;
        TrackPlayer::PlayerBox::defineWithSound("directivity_player~", *deck);
    }
}

}  // namespace wellenwerk::pd
