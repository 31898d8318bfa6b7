#include "../adapter.hpp"
#include "../words.hpp"
#include "touches.hpp"
#include "water_view.hpp"

namespace wellenwerk::pd {
namespace {

/// [water_heights]: a basin's surface as a list, for OSC and for lights.
class HeightList {
public:
    using ListBox = Box<HeightList, const char*>;

    HeightList(ListBox& box, Owner owner, const char*, Atoms atoms)
        : owner_(std::move(owner)), outlet_(outlet_new(&box.header, &s_list)) {
        receive(gensym("set"), atoms);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "set") {
            name_ = readOneName(owner_, name, atoms);
        } else if (name == "bang") {
            heights_.readWithin(findBasin(name_), 32, 1);
            send();
        } else if (name != "list") {
            owner_.complain("has no message '" + name + "'");
        } else if (needNumbers(owner_, "a size", atoms, 2)) {
            static constexpr Param kSide = param::fixed("side", 32, 1, 64, "", "").whole();
            const double columns = atoms[0].a_w.w_float, rows = atoms[1].a_w.w_float;
            if (!checkSize(owner_, kSide, columns) || !checkSize(owner_, kSide, rows)) return;
            heights_.read(findBasin(name_), static_cast<int>(columns), static_cast<int>(rows));
            send();
        }
    }

    State state() const { return {naming("set", name_)}; }

private:
    void send() const {
        if (heights_.empty()) return;
        std::vector<t_atom> atoms;
        const auto add = [&](double number) { atoms.push_back(Word(number)); };
        add(heights_.columns());
        add(heights_.rows());
        for (int row = 0; row < heights_.rows(); ++row) {
            for (int column = 0; column < heights_.columns(); ++column) add(heights_.at(column, row));
        }
        outlet_list(outlet_, &s_list, static_cast<int>(atoms.size()), atoms.data());
    }

    Owner owner_;
    t_outlet* outlet_;
    t_symbol* name_ = nullptr;
    water::HeightGrid heights_;
};

}  // namespace

void defineWaterViews() {
    static constexpr ViewType kView{"water_view", {480, 480}, makeView<WaterView>};
    static constexpr const char* kTouch = "water_touch";
    static constexpr const char* kHeights = "water_heights";
    defineView(kView);
    Touches::TouchBox::define(kTouch, kTouch);
    HeightList::ListBox::define(kHeights, kHeights);
}

}  // namespace wellenwerk::pd
