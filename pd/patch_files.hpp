// Where the file names in a patch's messages lead.
#pragma once

#include <array>
#include <cstring>

#include "box.hpp"
#include "internals.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::pd {

/// Make it while Pd creates the object.
class PatchFiles {
public:
    /// A name counts from the folder of the user's patch.
    std::string resolve(const t_symbol* name) const {
        const std::string home = os::homeFolder();
        if (!home.empty() && std::strncmp(name->s_name, "~/", 2) == 0) return home + (name->s_name + 1);
        std::array<char, MAXPDSTRING> path{};
        canvas_makefilename(patch_, name->s_name, path.data(), MAXPDSTRING);
        return path.data();
    }

    /// A file to read may also lie on Pd's search path, or beside the abstraction that the object is in.
    std::string locate(const t_symbol* name) const {
        std::array<char, MAXPDSTRING> folder{};
        char* file = nullptr;
        for (const t_canvas* from : {patch_, canvas_}) {
            const int descriptor = canvas_open(from, name->s_name, "", folder.data(), &file, MAXPDSTRING, 1);
            if (descriptor < 0) continue;
            sys_close(descriptor);
            return std::string(folder.data()) + "/" + file;
        }
        return resolve(name);
    }

private:
    t_canvas* canvas_ = canvas_getcurrent();
    t_canvas* patch_ = usersPatch(canvas_);
};

}  // namespace wellenwerk::pd
