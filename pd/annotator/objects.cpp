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
    t_class* take = PassageTake::TakeBox::define("passage_take~", kTake);
    class_domainsignalin(take, offsetof(PassageTake::TakeBox, mainInlet));
    class_addmethod(take, method(PassageTake::dsp), gensym("dsp"), A_CANT, A_NULL);
    t_class* player = PassagePlayer::PlayerBox::define("passage_player~", kPlayer);
    class_addmethod(player, method(PassagePlayer::dsp), gensym("dsp"), A_CANT, A_NULL);
}

}  // namespace wellenwerk::pd
