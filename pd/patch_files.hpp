// Where the file names in a patch's messages lead.
#pragma once

#include <array>
#include <cstring>

#include "box.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::pd {

/// Make it while Pd creates the object.
class PatchFiles {
public:
    /// A name counts from the patch's folder.
    std::string resolve(const t_symbol* name) const {
        const std::string home = os::homeFolder();
        if (!home.empty() && std::strncmp(name->s_name, "~/", 2) == 0) return home + (name->s_name + 1);
        std::array<char, MAXPDSTRING> path{};
        canvas_makefilename(canvas_, name->s_name, path.data(), MAXPDSTRING);
        return path.data();
    }

    /// A file to read may also lie on Pd's search path.
    std::string locate(const t_symbol* name) const {
        std::array<char, MAXPDSTRING> folder{};
        char* file = nullptr;
        const int descriptor = canvas_open(canvas_, name->s_name, "", folder.data(), &file, MAXPDSTRING, 1);
        if (descriptor < 0) return resolve(name);
        sys_close(descriptor);
        return std::string(folder.data()) + "/" + file;
    }

private:
    t_canvas* canvas_ = canvas_getcurrent();
};

}  // namespace wellenwerk::pd
