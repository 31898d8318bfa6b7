// `wellenwerk wavesets`: the transformations of WavesetFX in their exact form, on a file.
#include "command.hpp"
#include "sound_file.hpp"
#include "warning.hpp"
#include "wellenwerk/support/pd_names.hpp"
#include "wellenwerk/wavesets/fx/offline.hpp"

namespace wellenwerk::cli {
namespace {

using wavesets::WavesetFX;
using wavesets::fx::Channels;

struct WavesetsRequest {
    std::string in, out, second, table, envTable;
    std::vector<double> weights;
    std::array<double, WavesetFX::params.size()> numbers{};
    std::array<std::string, WavesetFX::params.size()> choices;

    float value(int id) const {
        const Param& param = WavesetFX::params[id];
        for (int i = 0; i < param.choices.size(); ++i) {
            if (choices[id] == param.choices[i]) return static_cast<float>(i);
        }
        return param.accept(static_cast<float>(numbers[id]));
    }
};

Channels split(const Sound& sound) {
    Channels channels(sound.channels, std::vector<float>(sound.frames()));
    for (std::size_t i = 0; i < sound.samples.size(); ++i) {
        channels[i % sound.channels][i / sound.channels] = sound.samples[i];
    }
    return channels;
}

std::vector<float> mixDown(const Sound& sound) {
    std::vector<float> mean(sound.frames());
    for (std::size_t i = 0; i < sound.samples.size(); ++i) {
        mean[i / sound.channels] += sound.samples[i] / static_cast<float>(sound.channels);
    }
    return mean;
}

std::vector<float> readTable(const std::string& path) {
    if (path.empty()) return {};
    std::vector<float> table = mixDown(readSound(path));
    if (table.empty()) throw std::runtime_error("the table " + path + " has no samples");
    return table;
}

Storage view(std::vector<float>& table) {
    return Storage::interleaved(table.data(), static_cast<std::int64_t>(table.size()), 1, 0);
}

/// Both start together, and the shorter is followed by silence.
Sound blend(const Channels& dry, const Channels& wet, float mix, int sampleRate) {
    const std::size_t frames = std::max(mix < 1 ? dry[0].size() : 0, mix > 0 ? wet[0].size() : 0);
    Sound sound{sampleRate, static_cast<int>(dry.size()), std::vector<float>(frames * dry.size())};
    for (std::size_t i = 0; i < sound.samples.size(); ++i) {
        const std::size_t frame = i / dry.size();
        const auto at = [&](const Channels& from) {
            return frame < from[0].size() ? from[i % dry.size()][frame] : 0.0f;
        };
        sound.samples[i] = mix * at(wet) + (1 - mix) * at(dry);
    }
    return sound;
}

void run(const WavesetsRequest& request) {
    const auto value = [&](int id) { return request.value(id); };
    wavesets::fx::Job job;
    job.recipe = WavesetFX::recipeOf(value);
    job.settings = WavesetFX::settingsOf(value);
    job.seed = static_cast<std::uint32_t>(value(WavesetFX::Seed));
    std::vector<float> table = readTable(request.table);
    std::vector<float> envTable = readTable(request.envTable);
    std::vector<float> weights(request.weights.begin(), request.weights.end());
    job.tables = {view(table), view(envTable), view(weights)};

    Sound sound = readSound(request.in);
    const Channels dry = split(sound);
    sound.samples = std::vector<float>();
    job.sampleRate = sound.sampleRate;
    if (!request.second.empty()) {
        const Sound second = readSound(request.second);
        job.second = second.channels == sound.channels ? split(second) : Channels{mixDown(second)};
        job.secondRate = second.sampleRate;
    }
    const std::optional<Channels> wet = wavesets::fx::transform(dry, job);
    if (!wet) warn(request.in + " has no wavesets, so it is copied as it is");
    const Sound result = blend(dry, wet ? *wet : dry, value(WavesetFX::Mix), sound.sampleRate);
    const double seconds = static_cast<double>(result.frames()) / result.sampleRate;
    for (const std::string& input : {request.in, request.second, request.table, request.envTable})
        protectInput(input, request.out, seconds, result.channels);
    writeSound(request.out, result);
}

/// As in Pd, and also with hyphens: "--groupsize,--group-size".
std::string flags(const Param& param) {
    std::string words = param.name == std::string_view("minWSLen") ? "min_ws_len" : snakeCase(param.name);
    std::replace(words.begin(), words.end(), '_', '-');
    return "--" + words + (words == pdName(param) ? "" : ",--" + pdName(param));
}

Action declareWavesets(Options& options) {
    const auto request = std::make_shared<WavesetsRequest>();
    options.add("IN", request->in, "the sound file to read").required();
    options.add("OUT", request->out, "the sound file to write").required();
    options.add("--in2,--second", request->second, "the second sound; without one, the first serves");
    for (int id = 0; id < static_cast<int>(WavesetFX::params.size()); ++id) {
        const Param& param = WavesetFX::params[id];
        if (id == WavesetFX::In || id == WavesetFX::In2 || id == WavesetFX::MaxDelay) continue;
        if (id == WavesetFX::Weights) {
            options.add(flags(param), request->weights, std::string(param.help) + ", with commas")
                .within(-16, 16);
        } else if (param.kind == Kind::Storage) {
            options.add(flags(param), id == WavesetFX::Table ? request->table : request->envTable,
                        std::string(param.help) + " (a sound file)");
        } else if (param.kind == Kind::Choice) {
            request->choices[id] = param.choices[static_cast<int>(param.initial)];
            options.add(flags(param), request->choices[id], param.help)
                .oneOf({param.choices.begin(), param.choices.end()})
                .isRequired = param.isRequired;
        } else {
            request->numbers[id] = param.initial;
            const std::string unit = *param.unit ? std::string(" (") + param.unit + ")" : "";
            options.add(flags(param), request->numbers[id], param.help + unit).within(param.min, param.max);
        }
    }
    options.footer = "The help page of WavesetFX defines each transformation, and its usual count and ratio.";
    return [request] { run(*request); };
}

const Registration kWavesets("wavesets", "Transform a sound file, waveset by waveset", declareWavesets);

}  // namespace
}  // namespace wellenwerk::cli
