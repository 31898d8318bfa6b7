#include <m_pd.h>

#include <filesystem>

#include "../pd/system/keeping.hpp"
#include "child.hpp"
#include "wellenwerk_embed.h"

extern "C" void wellenwerk_setup();

int wellenwerk_embed(const char* folder) {
    using namespace wellenwerk;
    pd::isEmbedded = true;
    if (folder) setPackageFolder(folder);
    class_set_extern_dir(gensym(folder ? folder : ""));
    wellenwerk_setup();
    class_set_extern_dir(gensym(""));
    std::error_code ignored;
    return std::filesystem::is_regular_file(std::filesystem::u8path(packagedProgram()), ignored);
}
