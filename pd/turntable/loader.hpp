// [turntable_loader]: reads a sound file into arrays, while the other deck plays on.
#pragma once

#include <m_pd.h>
// After m_pd.h, which it needs.
#include <g_canvas.h>

#include <climits>
#include <filesystem>

#include "../arguments.hpp"
#include "../patch_files.hpp"
#include "../program.hpp"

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
                  [this] { outlet_anything(outlet_, gensym("failed"), 0, nullptr); });
    }

private:
    /// An array's memory. Pd's allocator is the C library's.
    using Words = std::unique_ptr<t_word, void (*)(void*)>;
    struct Sound {
        double sampleRate = 0;
        int frames = 0;
        std::vector<Words> channels;
    };

    void setNames(Atoms atoms) {
        names_.clear();
        for (const t_atom& atom : atoms) names_.push_back(readName(atom));
    }

    static t_garray* findArray(t_symbol* name) {
        auto* array = reinterpret_cast<t_garray*>(pd_findbyclass(name, garray_class));
        int size = 0;
        t_word* words = nullptr;
        return array && garray_getfloatwords(array, &size, &words) ? array : nullptr;
    }

    /// A file with fewer channels than there are arrays repeats them.
    static Sound decode(const std::string& path, std::size_t arrays, Task& task) {
        const std::string output = runProgram({"decode", "--", path}, task);
        const std::size_t start = output.find('\n') + 1;
        Sound sound;
        std::size_t channels = 0;
        std::istringstream(output.substr(0, start)) >> sound.sampleRate >> channels;
        const std::size_t frames = channels > 0 ? (output.size() - start) / sizeof(float) / channels : 0;
        if (frames == 0) throw std::runtime_error("'" + path + "' holds no sound");
        if (frames >= INT_MAX / sizeof(t_word))
            throw std::runtime_error("'" + path + "' is too long for Pd's arrays");
        sound.frames = static_cast<int>(frames);
        for (std::size_t array = 0; array < arrays; ++array) {
            sound.channels.emplace_back(static_cast<t_word*>(std::calloc(frames + 1, sizeof(t_word))),
                                        std::free);
            t_word* words = sound.channels.back().get();
            if (!words) throw std::bad_alloc();
            for (std::size_t frame = 0; frame < frames; ++frame) {
                float sample = 0;
                std::memcpy(&sample, &output[start + (frame * channels + array % channels) * sizeof sample],
                            sizeof sample);
                words[frame].w_float = sample;
            }
        }
        return sound;
    }

    Jobs::Work read(t_symbol* file) {
        if (names_.empty()) throw std::runtime_error("needs the names of arrays");
        return [this, path = files_.locate(file), names = names_](Task& task) {
            auto sound = std::make_shared<Sound>(decode(path, names.size(), task));
            return [this, path, names, sound] { install(sound, names, path); };
        };
    }

    /// Growing an array takes Pd a time in proportion to its size, so the finished memory is swapped in.
    /// Pd then cuts off one spare point, which makes it restart DSP and redraw as after any resize.
    void install(const std::shared_ptr<Sound>& sound, const std::vector<t_symbol*>& names,
                 const std::string& path) {
        for (t_symbol* name : names) {
            if (findArray(name)) continue;
            owner_.complain(std::string("there is no array '") + name->s_name + "'");
            return outlet_anything(outlet_, gensym("failed"), 0, nullptr);
        }
        const int wasRunning = canvas_suspend_dsp();
        for (std::size_t i = 0; i < names.size(); ++i) {
            t_garray* array = findArray(names[i]);
            t_array& points = *garray_getarray(array);
            auto* old = reinterpret_cast<t_word*>(points.a_vec);
            points.a_vec = reinterpret_cast<char*>(sound->channels[i].release());
            points.a_n = sound->frames + 1;
            sound->channels[i].reset(old);
            garray_resize_long(array, sound->frames);
        }
        canvas_resume_dsp(wasRunning);
        std::array<t_atom, 3> facts{};
        SETFLOAT(facts.data(), static_cast<t_float>(sound->sampleRate));
        SETFLOAT(&facts[1], static_cast<t_float>(sound->frames / sound->sampleRate));
        SETSYMBOL(&facts[2], gensym(std::filesystem::path(path).stem().string().c_str()));
        jobs_.add([sound] {
            return [sound](Task&) {
                sound->channels.clear();
                return Jobs::Finish();
            };
        });
        outlet_anything(outlet_, gensym("read"), 3, facts.data());
    }

    Owner owner_;
    std::vector<t_symbol*> names_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

}  // namespace wellenwerk::pd
