// An app may run several Pds, on any threads. So no static holds a symbol, or what a patch changes.
#pragma once

#include <m_pd.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace wellenwerk::settings {
class SettingsFile;
}

namespace wellenwerk::pd {

class Jobs;
class LayoutObject;
class Summary;
class Widget;

/// What the objects of one Pd share. Pd does not tell of its end, so this is never freed.
struct ThisPd {
    static inline t_class* pdClass = nullptr;

    t_pd header = pdClass;
    double frames = 0, framesCountedAt = 0;
    std::uint32_t lastSeed = 0;
    int lastView = 0;
    std::map<std::string, Widget*> views;
    std::vector<LayoutObject*> layouts;
    std::vector<std::weak_ptr<Summary>> summaries;
    std::map<std::string, std::weak_ptr<settings::SettingsFile>> settingsFiles;
    Jobs* lastSavings = nullptr;
};

/// Only the first call allocates, which every processor makes when it is created.
inline ThisPd& thisPd() {
    t_symbol* name = gensym("wellenwerk state");
    if (!pd_findbyclass(name, ThisPd::pdClass)) pd_bind(&(new ThisPd)->header, name);
    return *reinterpret_cast<ThisPd*>(pd_findbyclass(name, ThisPd::pdClass));
}

}  // namespace wellenwerk::pd
