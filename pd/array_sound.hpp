// A sound that is decoded on a job's thread, and then takes the place of arrays' contents.
#pragma once

#include <climits>

#include "array.hpp"
#include "internals.hpp"
#include "program.hpp"

namespace wellenwerk::pd {

struct ArraySound {
    /// Pd counts an array's bytes in an int.
    static constexpr int kMostFrames = INT_MAX / sizeof(t_word) - 1;

    double sampleRate = 0;
    int frames = 0;
    std::vector<Words> channels;

    /// A file with fewer channels than there are arrays repeats them. `options` go to `wellenwerk decode`.
    static ArraySound decode(const std::string& path, std::size_t arrays, Task& task,
                             std::vector<std::string> options = {}) {
        options.insert(options.begin(), "decode");
        options.insert(options.end(), {"--max-frames", std::to_string(kMostFrames), "--", path});
        const std::string output = runProgram(options, task);
        const DecodedSound decoded(output);
        const std::size_t frames = decoded.frames();
        if (frames == 0) throw std::runtime_error("'" + path + "' holds no sound");
        ArraySound sound;
        sound.sampleRate = decoded.sampleRate;
        sound.frames = static_cast<int>(frames);
        for (std::size_t array = 0; array < arrays; ++array) {
            t_word* words = sound.channels.emplace_back(allocateWords(frames)).get();
            for (std::size_t frame = 0; frame < frames; ++frame)
                words[frame].w_float = decoded.at(frame, array % decoded.channels);
        }
        return sound;
    }

    bool install(const std::vector<t_symbol*>& names, const Owner& owner) {
        for (t_symbol* name : names) {
            if (Array(name)) continue;
            owner.complain(Array::absence(name));
            return false;
        }
        const int wasRunning = canvas_suspend_dsp();
        for (std::size_t i = 0; i < names.size(); ++i)
            replaceWords(Array(names[i]).array, channels[i], frames);
        canvas_resume_dsp(wasRunning);
        return true;
    }

    /// Frees the arrays' former memory, off Pd's thread.
    static void discard(const std::shared_ptr<ArraySound>& sound, Jobs& jobs) {
        jobs.add([sound] {
            return [sound](Task&) {
                sound->channels.clear();
                return Jobs::Finish();
            };
        });
    }
};

}  // namespace wellenwerk::pd
