// [turntable_loader]: reads a sound file into arrays, while the other deck plays on.
#pragma once

#include <filesystem>

#include "../arguments.hpp"
#include "../array_sound.hpp"
#include "../patch_files.hpp"

namespace wellenwerk::pd {

class Loader {
public:
    struct Type {};

    Loader(Box<Loader, Type>& box, Owner owner, const Type&, Atoms atoms)
        : owner_(std::move(owner)), outlet_(outlet_new(&box.header, &s_anything)), jobs_(owner_) {
        setNames(atoms);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        if (selector == gensym("set")) return setNames(atoms);
        if (selector != gensym("read") || atoms.size() != 1)
            return owner_.complain("use: read FILE, or set ARRAY ...");
        jobs_.cancel();
        jobs_.add([this, name = readName(atoms[0])] { return read(name); },
                  [this] { tellFailure(outlet_, gensym("read")); });
    }

private:
    void setNames(Atoms atoms) {
        names_.clear();
        for (const t_atom& atom : atoms) names_.push_back(readName(atom));
    }

    Jobs::Work read(t_symbol* file) {
        if (names_.empty()) throw std::runtime_error("needs the names of arrays");
        return [this, path = files_.locate(file), names = names_](Task& task) {
            auto sound = std::make_shared<ArraySound>(ArraySound::decode(path, names.size(), task));
            return [this, path, names, sound] { install(sound, names, path); };
        };
    }

    void install(const std::shared_ptr<ArraySound>& sound, const std::vector<t_symbol*>& names,
                 const std::string& path) {
        if (!sound->install(names, owner_)) return tellFailure(outlet_, gensym("read"));
        std::array<t_atom, 3> facts{};
        SETFLOAT(facts.data(), static_cast<t_float>(sound->sampleRate));
        SETFLOAT(&facts[1], static_cast<t_float>(sound->frames / sound->sampleRate));
        SETSYMBOL(&facts[2], gensym(std::filesystem::path(path).stem().string().c_str()));
        ArraySound::discard(sound, jobs_);
        outlet_anything(outlet_, gensym("read"), 3, facts.data());
    }

    Owner owner_;
    std::vector<t_symbol*> names_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
