// [turntable_loader]: reads a sound file into arrays, while the other deck plays on.
#pragma once

#include <filesystem>

#include "../array_sound.hpp"
#include "../patch_files.hpp"
#include "../words.hpp"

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
                  [this] { say(outlet_, "failed", {"read"}); });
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
        if (!sound->install(names, owner_)) return say(outlet_, "failed", {"read"});
        const std::vector<Word> facts{sound->sampleRate, sound->frames / sound->sampleRate,
                                      std::filesystem::path(path).stem().string()};
        ArraySound::discard(sound, jobs_);
        say(outlet_, "read", facts);
    }

    Owner owner_;
    std::vector<t_symbol*> names_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
