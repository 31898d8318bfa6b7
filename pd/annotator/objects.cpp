#include "../adapter.hpp"
#include "desk.hpp"
#include "player.hpp"
#include "take.hpp"

namespace wellenwerk::pd {

void defineAnnotator() {
    static constexpr ViewType kDesk{"passage_desk", DeskPainter::kSize, makeView<PassageDesk>};
    static constexpr PassageTake::Type kTake;
    static constexpr PassagePlayer::Type kPlayer;
    defineView(kDesk);
    t_class* take = PassageTake::TakeBox::defineWithSound("passage_take~", kTake);
    class_domainsignalin(take, offsetof(PassageTake::TakeBox, mainInlet));
    PassagePlayer::PlayerBox::defineWithSound("passage_player~", kPlayer);
}

}  // namespace wellenwerk::pd
