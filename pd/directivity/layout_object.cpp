// [directivity_layout NAME FILE]: owns a layout, which others find by its name as they would an array.
#include "../adapter.hpp"
#include "../job_order.hpp"
#include "../reference.hpp"
#include "../this_pd.hpp"
#include "../words.hpp"
#include "wellenwerk/directivity/jobs.hpp"
#include "wellenwerk/directivity/layout_reader.hpp"

namespace wellenwerk::pd {

using namespace directivity;
constexpr int kChannels = 4;

class LayoutObject {
public:
    LayoutObject(Box<LayoutObject, int>& box, Owner owner, const int&, Atoms atoms)
        : owner_(std::move(owner)), outlet_(outlet_new(&box.header, &s_anything)), jobs_(owner_) {
        for (const Position& p : kIcosahedron)
            values_.insert(values_.end(), {p.azimuth, p.elevation, p.radius, 1});
        if (atoms.empty() || atoms.size() > 2) owner_.complain("needs a name, and may have a file after it");
        if (!atoms.empty()) name_ = readName(atoms[0]);
        if (name_ && find(name_)) {
            owner_.complain(std::string("the name '") + name_->s_name +
                            "' is taken; the older layout stays in use");
        }
        all().push_back(this);
        // Pd is reading the patch anyway, and the layout must be there for the first block.
        try {
            if (atoms.size() < 2) return;
            Task task;
            values_ =
                *runBefore(task, ReadLayout::name, {files_.locate(readName(atoms[1]))})[ReadLayout::Layout]
                     .words;
            for (const std::string& warning : task.warnings) owner_.complain("warning: " + warning);
        } catch (const std::exception& error) {
            owner_.complain(error.what());
        }
    }
    ~LayoutObject() { all().erase(std::find(all().begin(), all().end(), this)); }
    LayoutObject(const LayoutObject&) = delete;
    LayoutObject& operator=(const LayoutObject&) = delete;

    static LayoutObject* find(const t_symbol* name) noexcept {
        for (LayoutObject* object : all()) {
            if (object->name_ == name) return object;
        }
        return nullptr;
    }

    Storage view() noexcept { return Storage::interleaved(values_.data(), count(), kChannels, 0); }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = lowerCase(selector->s_name);
        if (name == "read" && atoms.size() == 1) return read(readName(atoms[0]));
        if (name == "positions") return setPositions(atoms);
        if (name == "gains") return setGains(atoms);
        if (name == "bang") return jobs_.then([this] { dump(); });
        if (name == "print") owner_.leaveOut(name, atoms, 0);
        if (name == "print")
            return post("%s %s: %d microphones", owner_.name.c_str(), name_ ? name_->s_name : "", count());
        owner_.complain("use: read FILE, positions AZIMUTH ELEVATION RADIUS ..., or bang");
    }

    State state() const {
        Setting positions{"positions", {}}, gains{"gains", {}};
        for (std::size_t i = 0; i < values_.size(); ++i)
            (i % kChannels < 3 ? positions : gains).words.emplace_back(values_[i]);
        return {positions, gains};
    }

private:
    static std::vector<LayoutObject*>& all() noexcept { return thisPd().layouts; }

    int count() const noexcept { return static_cast<int>(values_.size()) / kChannels; }

    void read(t_symbol* file) {
        jobs_.add(
            [this, file] {
                JobOrder order(ReadLayout::name);
                order.inputs[ReadLayout::Path] = files_.locate(file);
                return order.start(jobs_, [this](Values& results) {
                    return [this, &results] { adopt(*results[ReadLayout::Layout].words); };
                });
            },
            [this] { say(outlet_, "failed", {"read"}); });
    }

    void setPositions(Atoms atoms) {
        const int given = atoms.size() / 3;
        if (atoms.size() % 3 != 0 || given < 2 || given > kMaxMicrophones ||
            std::any_of(atoms.begin(), atoms.end(),
                        [](const t_atom& atom) { return atom.a_type != A_FLOAT; })) {
            return owner_.complain("positions needs azimuth, elevation and radius for 2 to 64 microphones");
        }
        std::vector<float> values;
        for (int i = 0; i < atoms.size(); ++i) {
            values.push_back(static_cast<float>(atoms[i].a_w.w_float));
            if (i % 3 == 2) values.push_back(1);
        }
        if (const Fault fault =
                LayoutReader(0, given).follow(Storage::interleaved(values.data(), given, kChannels, 0))) {
            return owner_.complain(std::string("the list ") + fault.text().data());
        }
        jobs_.then([this, values] { adopt(values); });
    }

    void setGains(Atoms atoms) {
        jobs_.then([this, gains = std::vector<t_atom>(atoms.begin(), atoms.end())] {
            if (!needNumbers(owner_, "gains", {gains.data(), static_cast<int>(gains.size())}, count()))
                return;
            for (std::size_t i = 0; i < gains.size(); ++i)
                values_[i * kChannels + 3] = static_cast<float>(gains[i].a_w.w_float);
        });
    }

    void adopt(const std::vector<float>& values) {
        values_ = values;
        tellCount();
    }

    void tellCount() const { say(outlet_, "microphones", {static_cast<double>(count())}); }

    void dump() const {
        const std::weak_ptr<void> life = jobs_.life();
        tellCount();
        for (int i = 0; !life.expired() && i < count(); ++i) {
            std::vector<Word> words{i + 1.0};
            for (int k = 0; k < kChannels; ++k) words.emplace_back(values_[i * kChannels + k]);
            say(outlet_, "microphone", words);
        }
    }

    Owner owner_;
    t_symbol* name_ = nullptr;
    std::vector<float> values_;
    PatchFiles files_;
    t_outlet* outlet_;
    Jobs jobs_;
};

Storage findLayout(const t_symbol* name) noexcept {
    LayoutObject* object = LayoutObject::find(name);
    return object ? object->view() : Storage{};
}

void defineDirectivityLayout() {
    static constexpr int kNoType = 0;
    Box<LayoutObject, int>::define("directivity_layout", kNoType);
}

}  // namespace wellenwerk::pd
