// A view paints pictures and answers the pointer. `defineView` gives it a box on Pd's canvas, a window of
// its own, Properties, and 30 frames a second whenever Pd's GUI is ready for them.
#pragma once

#include "../box.hpp"
#include "picture.hpp"

namespace wellenwerk::pd {

enum class Surface : std::uint8_t { Box, Window };

struct Pointer {
    enum Phase : std::uint8_t { Press, Drag, Release };
    Phase phase = Press;  ///< Every press ends in a release, even if its surface goes away.
    Surface surface = Surface::Box;
    Point at;    ///< In the picture's units.
    Point size;  ///< Of the picture.
    bool isShifted = false;
};

/// A view's way out of its box.
struct Outlet {
    Owner owner;
    t_outlet* outlet;

    void tell(const char* name, std::initializer_list<double> numbers) const;
};

class View {
public:
    View() = default;
    virtual ~View() = default;
    View(const View&) = delete;
    View& operator=(const View&) = delete;

    /// Draws all of a frame. It runs between two blocks of audio, so its work must be small and bounded.
    virtual void paint(Picture& picture, Surface surface) = 0;
    /// A message or a creation flag; the names among the creation arguments come as `set`. False if unknown.
    virtual bool receive(const std::string& name, Atoms atoms) = 0;
    /// What Properties shows and the patch saves, as the messages that set it. Names and texts start empty.
    virtual State settings() const { return {}; }
    /// What else `dump` sends: what is being played.
    virtual State contents() const { return {}; }
    virtual void point(const Pointer& /*pointer*/) {}
    /// A key in its window, by Tk's name: Left, plus, a.
    virtual void key(const std::string& /*name*/) {}
    /// Whether a click in its box takes the keyboard, until the next click.
    virtual bool takesText() const { return false; }
    /// A character's code, or 0 when the keyboard is taken away.
    virtual void type(std::uint32_t /*code*/) {}
};

struct ViewType {
    const char* name;
    Point size;  ///< Of a new box.
    std::unique_ptr<View> (*make)(const Outlet& outlet);
};

template <class Kind>
std::unique_ptr<View> makeView(const Outlet& outlet) {
    return std::make_unique<Kind>(outlet);
}

/// Besides its own messages, each view takes `width`, `height`, `window` and `fullscreen`.
void defineView(const ViewType& type);

}  // namespace wellenwerk::pd
