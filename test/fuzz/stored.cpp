// What Wellenwerk stores for itself: saved wavesets, patterns in a Buffer, and the cache.
#include "target.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"
#include "wellenwerk/directivity/pattern_sampler.hpp"
#include "wellenwerk/passages/feature_cache.hpp"
#include "wellenwerk/wavesets/saved_form.hpp"

namespace wellenwerk::fuzz {
namespace {

using namespace directivity;
using namespace wavesets;

std::vector<float> wordsOf(const std::string& bytes) {
    std::vector<float> words(bytes.size() / sizeof(float));
    bytes.copy(reinterpret_cast<char*>(words.data()), words.size() * sizeof(float));
    return words;
}

std::vector<float> storeOf(const Take& take) {
    Setup least = Setup::defaults(WavesetData::params, take.sampleRate);
    least.set(WavesetData::params, WavesetData::AudioBufSize, 0);
    least.set(WavesetData::params, WavesetData::WsBufSize, 0);
    const Setup setup = grownFor(take, least);
    std::vector<float> words(WavesetData::size(setup));
    fill(take, setup, words.data());
    return words;
}

/// A few wavesets, as a store gives them up.
const Take& recorded() {
    static const Take take = [] {
        Take sound;
        sound.sampleRate = 8000;
        for (int i = 0; i < 200; ++i) sound.samples.push_back(static_cast<float>(std::sin(0.2 * i)));
        std::vector<float> words = storeOf(sound);
        return snapshot(words.data(), static_cast<std::int64_t>(words.size()));
    }();
    return take;
}

Take recalled(const std::string& file) {
    Take take{recorded().channels, recorded().sampleRate, recorded().samples, {}, {}};
    recall(take, fileWith("wavesets.wav", file));
    return take;
}

/// libsndfile reads the sound, so the second seed leaves it out, and every change meets our chunk.
Seeds savedSeeds() {
    save(recorded(), "seed.wav");
    const std::string whole = contentsOf("seed.wav");
    const std::string bare = whole.substr(0, 12) + whole.substr(whole.rfind("wvst"));
    require(recalled(bare).cuts.size() > 2, "the seed's cuts are recalled");
    return {whole, bare};
}

void readSaved(const std::string& input) {
    const Take take = recalled(input);
    std::vector<float> words = storeOf(take);
    const Take copy = snapshot(words.data(), static_cast<std::int64_t>(words.size()));
    require(take.cuts.empty() || copy.samples == take.samples, "the store holds the saved sound");
}

Seeds patternWordSeeds() {
    const Pattern one{1, {{0, 0}}, {BandGains{}}, {}};
    PatternWords axial = makeFirstOrder(0, 1, 48000);
    axial[PatternStore::KindWord] = static_cast<float>(PatternStore::Kind::Axial);
    axial[PatternStore::Rows] = 2;
    axial.resize(PatternStore::kHeader + 2 * PatternStore::rowWords(PatternStore::Kind::Axial));
    Seeds seeds;
    for (const PatternWords& words : {makeFirstOrder(0.5f, 1, 48000), makePattern(saxophonePattern(), 48000),
                                      makePattern(one, 48000), axial}) {
        require(PatternStore(words).isValid(), "the seed is a pattern");
        seeds.emplace_back(bytesOf(words));
    }
    return seeds;
}

void readPatternWords(const std::string& input) {
    const std::vector<float> words = wordsOf(input);
    const PatternStore store(words);
    if (!store.isValid()) return;
    PatternSampler sampler;
    sampler.adopt(store);
    for (const Direction& to : {Direction{1, 0, 0}, Direction{-0.6f, 0.8f, 0}, Direction{0, 0, -1}}) {
        FilterSetting setting;
        sampler.sample(store, to, setting);
        require(std::isfinite(setting.gain), "the gain is finite");
        for (const float value : setting.values) require(std::isfinite(value), "the filter is finite");
    }
}

const std::string kKept = "what was kept";

std::string entryIn(const std::string& topic) {
    return std::filesystem::directory_iterator("cache/wellenwerk/" + topic)->path().string();
}

Seeds entrySeeds() {
    require(Cache("entry", 4096).keep("key", kKept), "the cache keeps the seed");
    return {contentsOf(entryIn("entry"))};
}

void readEntry(const std::string& input) {
    fileWith(entryIn("entry"), input);
    const auto found = Cache("entry", 4096).find("key");
    if (!found) return;
    // libFuzzer sees comparisons, so it can give other contents their right digest.
    require(Cache("entry", 4096).keep("key", *found) && contentsOf(entryIn("entry")) == input,
            "an entry is a miss unless the cache could have written it");
}

Seeds featureSeeds() { return {passages::FeatureCache::encode({0.06, 50, -12, {{}, {}, {}}})}; }

void readFeatures(const std::string& input) {
    const std::optional<passages::Features> features = passages::FeatureCache::decode(input);
    if (!features) return;
    const int last = features->frameAt(features->duration);
    require(last >= 0 && last <= features->size(), "the end lies within the frames");
}

const Registration kStoredTargets[] = {
    {"saved-wavesets", {savedSeeds, readSaved}},
    {"pattern-words", {patternWordSeeds, readPatternWords}},
    {"cache-entry", {entrySeeds, readEntry}},
    {"cached-features", {featureSeeds, readFeatures}},
};

}  // namespace
}  // namespace wellenwerk::fuzz
