// A processor as an object that answers messages: each bang, or number on the left, runs one frame.
#include "adapter.hpp"
#include "instance.hpp"

namespace wellenwerk::pd {
namespace {

class ControlObject;
using ControlBox = Box<ControlObject, Blueprint>;

class ControlObject {
public:
    ControlObject(ControlBox& box, Owner owner, const Blueprint& blueprint, Atoms arguments)
        : instance_(std::move(owner), blueprint, arguments, 0), order_(inletOrder(blueprint.params)) {
        for (int id = 0; id < blueprint.params.size(); ++id) inputs_.push_back({&instance_.value(id), 0});
        for (std::size_t i = 1; i < order_.size(); ++i)
            floatinlet_new(&box.header, &instance_.value(order_[i]));
        for (int i = 0; i < blueprint.outputCount(instance_.setup()); ++i) {
            outlets_.push_back(outlet_new(&box.header, &s_float));
        }
        instance_.addEventOutlets();
    }

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector != &s_bang && selector != &s_float && selector != &s_symbol && selector != &s_list) {
            return instance_.receive(selector, atoms);
        }
        if (instance_.setAll("a list", {order_.data(), static_cast<int>(order_.size())}, atoms)) answer();
    }

    State state() const { return instance_.state(); }
    void silence() { instance_.silence(); }

private:
    void answer() {
        // Local, since an outlet may lead back into this object.
        std::vector<t_sample> results(outlets_.size());
        std::vector<t_sample*> outputs(results.size());
        for (std::size_t i = 0; i < results.size(); ++i) outputs[i] = &results[i];
        instance_.prepare(sys_getsr() / static_cast<double>(sys_getblksize()));
        instance_.run({1, 0, 0, inputs_.data(), nullptr, outputs.data(), {}});
        for (std::size_t i = results.size(); i-- > 0;) outlet_float(outlets_[i], results[i]);
    }

    Instance instance_;
    std::vector<int> order_;
    std::vector<Stream<t_sample>> inputs_;
    std::vector<t_outlet*> outlets_;
};

}  // namespace

void defineControlObject(const Blueprint& blueprint) {
    const std::string name = snakeCase(blueprint.name);
    class_sethelpsymbol(ControlBox::define(name, blueprint), lasting(name + "~"));
}

}  // namespace wellenwerk::pd
