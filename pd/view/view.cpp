#include "view.hpp"

#include <g_canvas.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "../internals.hpp"
#include "../this_pd.hpp"
#include "../words.hpp"
#include "editor.hpp"
#include "editor_script.hpp"
#include "script.hpp"

namespace wellenwerk::pd {

static void tellGui(const std::string& script) { pdgui_vmess(script.c_str(), ""); }

using WidgetBox = Box<Widget, ViewType>;

class Widget {
public:
    Widget(WidgetBox& box, Owner owner, const ViewType& type, Atoms arguments)
        : outlet_{std::move(owner), outlet_new(&box.header, &s_anything)},
          object_(&box.header),
          glist_(canvas_getcurrent()),
          size_(type.size),
          view_(type.make(outlet_)),
          editor_(object_, glist_,
                  {[this] { return settings(); }, [this](const Setting& one) { take(one); }}) {
        if (thisPd().lastView == 0) pd_bind(pd_new(listener), gensym(kWindowReceiver));
        id_ = std::to_string(++thisPd().lastView);
        const BoxText text(arguments, editor_.defaults());
        for (const Setting& part : text.parts()) take({part.name.empty() ? "set" : part.name, part.words});
        editor_.settle();
        firstContents_ = view_->contents();
        all()[id_] = this;
    }
    ~Widget() {
        pointer_.reset();
        guard([this] {
            hide(), closeWindow();
            if (hasDialog_) tellGui("destroy .wellenwerkproperties" + id_);
        });
        sys_unqueuegui(object_);
        all().erase(id_);
    }
    Widget(const Widget&) = delete;
    Widget& operator=(const Widget&) = delete;

    State state() const { return with(view_->contents()); }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = lowerCase(selector->s_name);
        if (name == ViewEditor::kUndo) return editor_.undo(textAt(atoms, 0)), edited();
        const bool isSize = name == "width" || name == "height";
        if (!isSize && name != "window" && name != "fullscreen") {
            if (!view_->receive(name, atoms)) outlet_.owner.complain("has no message '" + name + "'");
            return;
        }
        if (atoms.empty() || atoms[0].a_type != A_FLOAT || !std::isfinite(atoms[0].a_w.w_float))
            return outlet_.owner.complain(name + " needs a number");
        outlet_.owner.leaveOut(name, atoms, 1);
        const double value = atoms[0].a_w.w_float;
        if (isSize) {
            (name == "width" ? size_.x : size_.y) = std::clamp(std::round(value), 16.0, 4096.0);
            moved();
        } else if (value != 0) {
            openWindow(name == "fullscreen");
        } else {
            closeWindow();
        }
    }

    static void save(t_gobj* box, t_binbuf* patch) {
        t_object* object = of(box).object_;
        guard([&] { of(box).editor_.catchUp(); });
        binbuf_addv(patch, "ssii", gensym("#X"), gensym("obj"), int{object->te_xpix}, int{object->te_ypix});
        binbuf_addbinbuf(patch, object->te_binbuf);
        binbuf_addsemi(patch);
    }

    static void showProperties(t_gobj* box, t_glist*) {
        Widget& self = of(box);
        self.hasDialog_ = true;
        tellGui(kEditorScript);
        tellGui("::wellenwerk::properties " + self.id_ + " " + tclWord(self.outlet_.owner.name) +
                self.editor_.fields());
    }

    static const t_widgetbehavior kBehaviour;
    static inline t_class* listener = nullptr;

    /// From a window: the view's number, the event's name, and its arguments.
    static void windowEvent(t_pd*, t_symbol*, int argc, t_atom* argv) {
        const auto found = all().find(std::to_string(static_cast<int>(atom_getfloatarg(0, argc, argv))));
        if (argc < 2 || found == all().end()) return;
        Widget& self = *found->second;
        const std::string name = atom_getsymbolarg(1, argc, argv)->s_name;
        const Point at{atom_getfloatarg(2, argc, argv), atom_getfloatarg(3, argc, argv)};
        if (self.edit(name, {argv + 2, argc - 2}) || !self.hasWindow_) return;
        if (name == "size") {
            self.windowSize_ = at;
            self.tick();
        } else if (name == "close") {
            self.closeWindow();
            self.outlet_.tell("window", {0});
        } else if (name == "key" && argc > 2) {
            self.view_->key(readName(argv[2])->s_name);
        } else if (name == "press") {
            const bool isShifted = (static_cast<int>(atom_getfloatarg(4, argc, argv)) & 1) != 0;
            self.press({Pointer::Press, Surface::Window, at, self.windowSize_, isShifted});
        } else if (name == "drag") {
            self.drag(Surface::Window, at);
        } else if (name == "release") {
            self.release(Surface::Window);
        }
    }

private:
    static constexpr double kFrameMs = 1000.0 / 30;

    static std::map<std::string, Widget*>& all() { return thisPd().views; }
    static Widget& of(void* box) { return *static_cast<WidgetBox*>(box)->object; }

    // Settings, and their editing.

    State settings() const {
        State all{{"width", {size_.x}}, {"height", {size_.y}}};
        for (Setting& setting : view_->settings()) all.push_back(std::move(setting));
        return all;
    }
    State with(const State& contents) const {
        State all = settings();
        all.insert(all.end(), contents.begin(), contents.end());
        return all;
    }
    void take(const Setting& setting) {
        const std::vector<t_atom> atoms(setting.words.begin(), setting.words.end());
        receive(gensym(setting.name.c_str()), {atoms.data(), static_cast<int>(atoms.size())});
    }

    /// False for an event that is not from the dialog or the handle.
    bool edit(const std::string& event, Atoms atoms) {
        if (event == "grip") {
            editor_.begin();
            gripped_ = size_;
        } else if (event == "stretch") {
            editor_.change("width", {gripped_.x + numberAt(atoms, 0) / zoom()});
            editor_.change("height", {gripped_.y + numberAt(atoms, 1) / zoom()});
        } else if (event == "ungrip") {
            editor_.end(), edited();
        } else if (event == "edit") {
            guard([&] { editor_.edit(atoms); }, object_, outlet_.owner.name.c_str());
            editor_.end(), edited();
        } else {
            return false;
        }
        return true;
    }

    /// From now on, `reset` returns to the box's new text.
    void edited() {
        const auto now = [this, isFirst = true]() mutable {
            return std::exchange(isFirst, false) ? with(firstContents_) : state();
        };
        delete std::exchange(reinterpret_cast<WidgetBox*>(object_)->stateMessages,
                             new StateMessages(object_, now, {}));
        if (hasDialog_) tellGui("::wellenwerk::fields " + id_ + editor_.fields());
    }

    void placeHandle(bool isWanted) {
        std::string place;
        if (isWanted) {
            place = std::to_string(std::lround(origin().x + size_.x * zoom())) + " " +
                    std::to_string(std::lround(origin().y + size_.y * zoom()));
        }
        if (place == handlePlace_) return;
        if (handlePlace_.empty()) tellGui(kEditorScript);
        tellGui((isWanted ? "::wellenwerk::grip " : "::wellenwerk::ungrip ") + canvasPath() + " " + id_ +
                " " + place);
        handlePlace_ = place;
    }

    // Frames. Pd runs a queued callback only when its GUI has caught up, so a slow one just gets fewer.

    void tick() {
        if (!isShown() || isGrabLost_) release(Surface::Box);
        if (!isShown() && windowSize_.x == 0) return;
        clock_.delay(kFrameMs);
        sys_queuegui(object_, glist_, guarded<draw>);
    }

    static void draw(t_gobj* box, t_glist*) {
        const bool hasDrawnBox = of(box).drawBox();
        if (of(box).drawWindow() || hasDrawnBox) tellGui("update idletasks");
    }

    static bool send(Picture& picture, const std::string& place) {
        const std::string changes = picture.changes();
        if (!changes.empty()) tellGui("::wellenwerk::draw " + place + " " + changes);
        return !changes.empty();
    }

    // The box. Pd does not tell an object when its window closes.

    bool isShown() const { return canvas_ && canvas_ == glist_getcanvas(glist_) && glist_isvisible(glist_); }
    double zoom() const { return std::max(1, glist_getzoom(glist_)); }
    Point origin() const {
        return {static_cast<double>(text_xpix(object_, glist_)),
                static_cast<double>(text_ypix(object_, glist_))};
    }
    std::string boxPlace() const { return canvasPath() + " wellenwerk" + id_; }
    std::string canvasPath() const {
        std::ostringstream place;
        place << ".x" << std::hex << reinterpret_cast<std::uintptr_t>(canvas_) << ".c";
        return place.str();
    }

    bool drawBox() {
        if (!isShown()) return false;
        box_.begin(origin(), size_, zoom());
        view_->paint(box_, Surface::Box);
        if (canvas_ == glist_) {
            constexpr Ink kPort = 0x9AA3AD;
            box_.rectangle({0, 0}, {IOWIDTH, 3}, kPort);
            box_.rectangle({0, size_.y - 3}, {IOWIDTH, size_.y}, kPort);
        }
        placeHandle(canvas_ == glist_ && glist_->gl_edit);
        if (isSelected_) box_.line({{0, 0}, {size_.x, 0}, size_, {0, size_.y}, {0, 0}}, 0x0000FF, 2);
        return send(box_, boxPlace());
    }

    void show() {
        hide();
        tellGui(kViewScript);
        canvas_ = glist_getcanvas(glist_);
        drawBox();
        clock_.delay(kFrameMs);
    }

    /// The next tick tells the view of the release, since Pd may be in the middle of deleting objects.
    void hide() {
        if (holdsGrab(glist_, object_)) glist_grab(glist_, nullptr, nullptr, nullptr, 0, 0);
        isGrabLost_ = true;
        placeHandle(false);
        if (canvas_) tellGui("::wellenwerk::erase " + boxPlace());
        canvas_ = nullptr;
        box_.forget();
    }

    void moved() {
        if (!isShown()) return;
        drawBox();
        canvas_fixlinesfor(glist_, object_);
    }

    static void getRect(t_gobj* box, t_glist*, int* left, int* top, int* right, int* bottom) {
        const Widget& self = of(box);
        *left = static_cast<int>(self.origin().x);
        *top = static_cast<int>(self.origin().y);
        *right = *left + static_cast<int>(self.size_.x * self.zoom());
        *bottom = *top + static_cast<int>(self.size_.y * self.zoom());
    }
    static void displace(t_gobj* box, t_glist*, int dx, int dy) {
        t_object& object = *of(box).object_;
        object.te_xpix = static_cast<short>(object.te_xpix + dx);
        object.te_ypix = static_cast<short>(object.te_ypix + dy);
        of(box).moved();
    }
    static void select(t_gobj* box, t_glist*, int state) { of(box).isSelected_ = state != 0; }
    static void remove(t_gobj* box, t_glist* glist) { canvas_deletelinesfor(glist, of(box).object_); }
    static void setVisible(t_gobj* box, t_glist*, int state) { state ? of(box).show() : of(box).hide(); }
    static int click(t_gobj* box, t_glist* glist, int x, int y, int shift, int, int, int isPressed) {
        if (!isPressed) return 1;
        Widget& self = of(box);
        const Point at{(x - self.origin().x) / self.zoom(), (y - self.origin().y) / self.zoom()};
        glist_grab(glist, box, guarded<motion>, self.view_->takesText() ? guarded<typed> : nullptr, x, y);
        self.isGrabLost_ = false;
        self.press({Pointer::Press, Surface::Box, at, self.size_, shift != 0});
        return 1;
    }
    static void typed(void* box, t_symbol* name, t_floatarg code) {
        const bool isBareKey = code == 0 && name && *name->s_name;  // such as Shift
        if (!isBareKey) of(box).view_->type(static_cast<std::uint32_t>(code));
    }
    static void motion(void* box, t_floatarg dx, t_floatarg dy, t_floatarg isUp) {
        Widget& self = of(box);
        if (isUp != 0) return self.release(Surface::Box);
        if (!self.pointer_) return;
        const Point last = self.pointer_->at;
        self.drag(Surface::Box, {last.x + dx / self.zoom(), last.y + dy / self.zoom()});
    }

    // The window. It has no size until the GUI has made it, and so never without a GUI.

    std::string windowPlace() const { return ".wellenwerk" + id_ + ".c window" + id_; }

    void openWindow(bool isFull) {
        hasWindow_ = true;
        tellGui(kViewScript);
        const std::string title = tclWord(outlet_.owner.name);
        tellGui("::wellenwerk::show " + id_ + " " + title + (isFull ? " 1" : " 0"));
        if (isFull) frontClock_.delay(0);  // when the patch has loaded
    }

    void comeToFront() { tellGui("::wellenwerk::front .wellenwerk" + id_); }

    void closeWindow() {
        if (!hasWindow_) return;
        hasWindow_ = false;
        windowSize_ = {};
        window_.forget();
        tellGui("::wellenwerk::erase " + windowPlace() + "; destroy .wellenwerk" + id_);
        release(Surface::Window);
    }

    bool drawWindow() {
        if (windowSize_.x == 0) return false;
        window_.begin({}, windowSize_, 1);
        view_->paint(window_, Surface::Window);
        return send(window_, windowPlace());
    }

    // The pointer.

    void press(const Pointer& pointer) {
        if (pointer_) release(pointer_->surface);
        pointer_ = pointer;
        view_->point(pointer);
    }
    void drag(Surface surface, Point at) {
        if (!pointer_ || pointer_->surface != surface) return;
        pointer_->phase = Pointer::Drag;
        pointer_->at = at;
        view_->point(Pointer(*pointer_));
    }
    void release(Surface surface) {
        if (!pointer_ || pointer_->surface != surface) return;
        Pointer last = *pointer_;
        last.phase = Pointer::Release;
        pointer_.reset();
        view_->point(last);
    }

    Outlet outlet_;
    t_object* object_;
    t_glist* glist_;
    Point size_;
    Clock clock_ = Clock::of<&Widget::tick>(this);
    std::unique_ptr<View> view_;
    ViewEditor editor_;
    State firstContents_;
    Clock frontClock_ = Clock::of<&Widget::comeToFront>(this);
    std::string id_, handlePlace_;
    Point gripped_;               // the size when the handle was pressed
    t_canvas* canvas_ = nullptr;  // where the box was drawn: another than `glist_` inside a graph-on-parent
    Picture box_, window_;
    Point windowSize_;
    std::optional<Pointer> pointer_;
    bool isSelected_ = false;
    bool isGrabLost_ = false;
    bool hasWindow_ = false;
    bool hasDialog_ = false;
};

const t_widgetbehavior Widget::kBehaviour{getRect, guarded<displace>,   select,        nullptr,
                                          remove,  guarded<setVisible>, guarded<click>};

void Outlet::tell(const char* name, std::initializer_list<double> numbers) const {
    say(outlet, name, {numbers.begin(), numbers.end()});
}

void defineView(const ViewType& type) {
    if (!Widget::listener) {
        Widget::listener = plainClass(kWindowReceiver);
        class_addmethod(Widget::listener, method(guarded<Widget::windowEvent>), gensym("event"), A_GIMME,
                        A_NULL);
    }
    t_class* viewClass = WidgetBox::define(type.name, type);
    class_setwidget(viewClass, &Widget::kBehaviour);
    class_setsavefn(viewClass, guarded<Widget::save>);
    class_setpropertiesfn(viewClass, guarded<Widget::showProperties>);
}

}  // namespace wellenwerk::pd
