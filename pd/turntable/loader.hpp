// [turntable_loader]: reads a sound file into arrays, while the other deck plays on.
#pragma once

#include <filesystem>

#include "../job_order.hpp"
#include "../words.hpp"

namespace wellenwerk::pd {

class Loader {
public:
    struct Type {};

    Loader(Box<Loader, Type>& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)),
          names_(namesIn(atoms)),
          outlet_(outlet_new(&box.header, &s_anything)),
          jobs_(owner_) {}

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == gensym("set")) return void(names_ = namesIn(atoms));
        if (selector != gensym("read") || atoms.size() != 1)
            return owner_.complain("use: read FILE, or set ARRAY ...");
        jobs_.cancel();
        jobs_.add([this, name = readName(atoms[0])] { return read(name); },
                  [this] { say(outlet_, "failed", {"read"}); });
    }

    State state() const { return {{"set", {names_.begin(), names_.end()}}}; }
    void silence() { jobs_.cancel(); }

private:
    Jobs::Work read(t_symbol* file) {
        if (names_.empty()) throw std::runtime_error("needs the names of arrays");
        const std::string path = files_.locate(file);
        return readIntoArrays(jobs_, path, names_, [this, path](double rate, double seconds) {
            say(outlet_, "read", {rate, seconds, std::filesystem::path(path).stem().string()});
        });
    }

    Owner owner_;
    Names names_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
