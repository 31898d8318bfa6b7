// [mass_net], [mass_net2d] and [mass_net3d]: a network that makes one step for each bang.
#include "../adapter.hpp"
#include "owned_net.hpp"

namespace wellenwerk::pd {
namespace {

using networks::Shape;

class ControlNet;
using ControlNetBox = Box<ControlNet, int>;

class ControlNet {
public:
    ControlNet(ControlNetBox& box, const Owner& owner, int dimensions, Atoms atoms)
        : ControlNet(owner, dimensions, NetArguments(owner, atoms)) {
        net_.answerAt(outlet_new(&box.header, nullptr));
    }

    void receive(t_symbol* selector, Atoms atoms) { net_.receive(selector, atoms); }
    State state() const { return net_.state(); }
    static bool keeps(const std::string& message, Atoms atoms) { return OwnedNet::keeps(message, atoms); }

private:
    static constexpr float kUsualRate = 50;  // bangs per second, until the message `rate` says otherwise

    ControlNet(const Owner& owner, int dimensions, const NetArguments& arguments)
        : net_(owner, shapeOf(dimensions, arguments), kUsualRate, arguments.name) {}

    static Shape shapeOf(int dimensions, const NetArguments& arguments) {
        Shape shape;
        shape.dimensions = dimensions;
        shape.masses = arguments.size(0, shape.masses, Shape::kMostMasses, "masses");
        shape.links = arguments.size(1, shape.masses, Shape::kMostLinks, "links");
        return shape;
    }

    OwnedNet net_;
};

}  // namespace

void defineControlNets() {
    static constexpr int kDimensions[]{1, 2, 3};
    OwnedNet::define();
    ControlNetBox::define("mass_net", kDimensions[0]);
    ControlNetBox::define("mass_net2d", kDimensions[1]);
    ControlNetBox::define("mass_net3d", kDimensions[2]);
}

}  // namespace wellenwerk::pd
