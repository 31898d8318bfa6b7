// Networks of masses: the UGen MassNetRun, and these commands.
//
//   /b_gen BUFFER MassNet DIMENSIONS MASSES LINKS STEP_RATE   makes an empty one
//   /cmd massNet BUFFER SELECTOR ARGUMENTS...                 obeys a message between two blocks
//   /cmd massNetAsk BUFFER REPORT SELECTOR ARGUMENTS...       likewise, and leaves its answers in a report
//
// A report is as in report.hpp. Its numbers are the count of words that the answers need, and those that fit:
// 0 begins an answer, n leads n numbers, and -n leads the n - 1 bytes of a text. The array `buffer12` is that
// Buffer's first channel.
#include "networks.hpp"

#include <charconv>

#include "adapter.hpp"
#include "networks_run.hpp"

#include "server.hpp"

namespace wellenwerk::sc {
namespace {

using namespace networks;

constexpr int kMostAtoms = 1024;

constexpr std::array kSizes{
    param::fixed("dimensions", 1, 1, 3, "", "").whole(),
    param::fixed("maxMasses", 1000, 1, Shape::kMostMasses, "", "").whole(),
    param::fixed("maxLinks", 4000, 1, Shape::kMostLinks, "", "").whole(),
    param::fixed("stepRate", 0, 0, 3072000, "Hz", "0 is the sample rate"),
};
WELLENWERK_ENUM(Size, kSizes, Dimensions, MaxMasses, MaxLinks, StepRate);

Shape shapeOf(const Setup& setup) {
    const int routes = std::clamp(2 * setup.count(MaxMasses), 1000, Shape::kMostRoutes);
    return {setup.count(Dimensions), Dialect::Signal, setup.count(MaxMasses),
            setup.count(MaxLinks),   routes,          routes};
}

constexpr StoreType kStore{"MassNet", "a network of masses", kSizes,
                           [](const Setup& setup) { return Model::wordsFor(shapeOf(setup)); },
                           [](const Setup& setup, float* words) {
                               const float rate = setup[StepRate] > 0 ? setup[StepRate]
                                                                      : static_cast<float>(setup.sampleRate);
                               Model::format(words, shapeOf(setup), rate);
                           }};

/// Null if it is missing or empty.
SndBuf* bufferAt(const World& world, int number) noexcept {
    const bool exists = number >= 0 && static_cast<std::uint32_t>(number) < world.mNumSndBufs;
    return exists && world.mSndBufs[number].data ? world.mSndBufs + number : nullptr;
}

/// It drops the answers.
class ServerHost : public Host {
public:
    ServerHost(const World& world, int own) noexcept : world_(world), own_(own) {}

    Array array(const char* name) override {
        constexpr std::string_view kPrefix = "buffer";
        const std::string_view text = name;
        if (text.substr(0, kPrefix.size()) != kPrefix) return {};
        int number = -1;
        const bool isWhole = !*std::from_chars(name + kPrefix.size(), name + text.size(), number).ptr;
        const SndBuf* buffer = isWhole && number != own_ ? bufferAt(world_, number) : nullptr;
        return buffer ? Array{buffer->data, buffer->frames, buffer->channels} : Array{};
    }
    void post(const char* line) override { Print("%s\n", line); }
    void fault(const char* line) override { Print("MassNet: %s\n", line); }

    void obey(sc_msg_iter& arguments) {
        const SndBuf* buffer = bufferAt(world_, own_);
        const Model model(buffer ? buffer->data : nullptr, buffer ? buffer->samples : 0);
        if (!model) return fault(Fault::plain("buffer %d is not a network of masses", own_).text().data());
        std::array<Atom, kMostAtoms + 1> atoms;
        int count = 0;
        for (; arguments.remain() > 0; ++count) {
            if (count > kMostAtoms)
                return fault(Fault::plain("a message takes at most %d arguments", kMostAtoms).text().data());
            const char tag = arguments.nextTag();
            if (!tag || !std::strchr("sifd", tag)) return fault("a message holds only numbers and names");
            atoms[count] = tag == 's' ? Atom(arguments.gets("")) : Atom(arguments.getf());
        }
        if (!atoms[0].isText()) return fault("a message begins with its name");
        apply(model, *this, atoms[0].text, {atoms.data() + 1, count - 1});
    }

private:
    const World& world_;
    int own_;
};

class ReportingHost : public ServerHost {
public:
    /// The report has room for its outcome and a count.
    ReportingHost(const World& world, int own, const SndBuf& report) noexcept
        : ServerHost(world, own), words_(report.data, report.samples) {
        words_[0] = 1;
    }

    void begin(const char* selector) override {
        append(0);
        add(selector);
    }
    void add(Atom atom) override {
        if (atom.isText()) {
            const std::string_view text = atom.text;
            append(-1 - static_cast<float>(text.size()));
            for (const char byte : text) append(static_cast<unsigned char>(byte));
            numbers_ = 0;
            return;
        }
        if (numbers_ == 0) append(0);
        append(atom.number);
        ++numbers_;
        put(used_ - numbers_ - 1, static_cast<float>(numbers_));
    }
    void fault(const char* line) override {
        std::fill(words_.begin() + 1, words_.end(), 0.f);
        words_[0] = 1;
        for (int i = 0; line[i]; ++i) put(1 + i, static_cast<unsigned char>(line[i]));
        words_[0] = -1;
    }

private:
    static constexpr int kFirstWord = 2;

    void put(int at, float word) noexcept {
        if (at < words_.size() && words_[0] > 0) words_[at] = word;
    }
    void append(float word) noexcept {
        put(used_++, word);
        put(1, static_cast<float>(used_ - kFirstWord));
    }

    Span<float> words_;
    int used_ = kFirstWord;
    int numbers_ = 0;  // in the run that is open
};

void tell(World* world, void*, sc_msg_iter* arguments, void*) {
    ServerHost(*world, arguments->geti(-1)).obey(*arguments);
}

void ask(World* world, void*, sc_msg_iter* arguments, void*) {
    const int own = arguments->geti(-1), number = arguments->geti(-1);
    const SndBuf* report = number == own ? nullptr : bufferAt(*world, number);
    if (report && report->samples >= 2) return ReportingHost(*world, own, *report).obey(*arguments);
    Print("MassNet: buffer %d cannot take the answers\n", number);
}

}  // namespace

void defineNetworks() {
    defineUnit(RunTable::name, [](Unit* unit) { construct(unit, runBlueprint(), RunTable::name); });
    defineBufferCommand(kStore.name, [](World* world, SndBuf* buffer, sc_msg_iter* sizes) {
        createStore(world, buffer, sizes, kStore);
    });
    DefinePlugInCmd("massNet", tell, nullptr);
    DefinePlugInCmd("massNetAsk", ask, nullptr);
}

}  // namespace wellenwerk::sc
