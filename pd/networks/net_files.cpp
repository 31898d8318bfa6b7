#include "net_files.hpp"

#include "../system/keeping.hpp"
#include "../system/pages.hpp"
#include "networks.hpp"
#include "networks_file.hpp"
#include "owned_net.hpp"
#include "wellenwerk/networks/copy.hpp"

namespace wellenwerk::pd {
namespace {

using networks::Model;

/// An empty model with the sizes and the rate of another.
struct Draft {
    explicit Draft(const Model& like)
        : words(mapZeros(static_cast<std::size_t>(Model::wordsFor(like.shape())) * sizeof(float))),
          model(Model::format(static_cast<float*>(words.get()), like.shape(), like.header().rate)) {}

    std::shared_ptr<void> words;
    Model model;
};

}  // namespace

bool NetFiles::receive(t_symbol* selector, Atoms atoms) {
    if (isReading_) {
        waiting_.emplace_back(selector, std::vector(atoms.begin(), atoms.end()));
        return true;
    }
    const std::string_view name = selector->s_name;
    if (name != "read" && name != "write") return false;
    if (atoms.size() != 1) {
        net_.host().fault((std::string(name) + ": needs one file name").c_str());
        net_.answer("failed", {selector->s_name});
    } else if (name == "read") {
        read(atom_gensym(&atoms[0]));
    } else {
        write(atom_gensym(&atoms[0]));
    }
    return true;
}

void NetFiles::read(const t_symbol* name) {
    isReading_ = true;
    jobs_.add(
        [this, name]() -> Jobs::Work {
            return
                [this, draft = Draft(net_.model()), path = files_.locate(name)](Task& task) -> Jobs::Finish {
                    for (const std::string& warning : networks::readFile(draft.model, path))
                        task.warn(warning);
                    return [this, draft] {
                        networks::settle(net_.model());
                        copyModel(draft.model, net_.model());
                        if (resume()) net_.answer("read", {draft.model.masses(), draft.model.links()});
                    };
                };
        },
        [this] {
            if (resume()) net_.answer("failed", {"read"});
        });
}

void NetFiles::write(const t_symbol* name) {
    const Draft draft(net_.model());
    networks::settle(net_.model());
    copyModel(net_.model(), draft.model);
    jobs_.add(
        [this, draft, path = files_.resolve(name)]() -> Jobs::Work {
            return [this, draft, path](Task&) -> Jobs::Finish {
                networks::writeFile(draft.model, path);
                return [this, draft] { net_.answer("write", {draft.model.masses(), draft.model.links()}); };
            };
        },
        [this] { net_.answer("failed", {"write"}); }, holdQuitting());
}

bool NetFiles::resume() {
    const std::weak_ptr<void> life = jobs_.life();
    isReading_ = false;
    while (!life.expired() && !isReading_ && !waiting_.empty()) {
        const auto [selector, atoms] = std::move(waiting_.front());
        waiting_.pop_front();
        net_.receive(selector, {atoms.data(), static_cast<int>(atoms.size())});
    }
    return !life.expired();
}

}  // namespace wellenwerk::pd
