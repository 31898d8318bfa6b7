// One frame of a view, as shapes, and the Tcl that turns the last frame into it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "wellenwerk/support/ink.hpp"
#include "wellenwerk/support/point.hpp"

namespace wellenwerk::pd {

/// Any text as one Tcl word that stands for itself.
std::string tclWord(const std::string& text);

/// Later shapes cover earlier ones, and nothing is clipped. A shape is sent only if it differs from the one
/// with its number in the last frame, so those that come and go are best drawn last.
class Picture {
public:
    enum class Align : std::uint8_t { Left, Centre, Right };

    /// Of the surface, in the units that the shapes use.
    Point size() const noexcept { return size_; }

    void polygon(std::initializer_list<Point> corners, Ink ink);
    void polygon(const std::vector<Point>& corners, Ink ink);
    void line(std::initializer_list<Point> points, Ink ink, double width = 1);
    void line(const std::vector<Point>& points, Ink ink, double width = 1);
    void rectangle(Point from, Point to, Ink ink);
    void disc(Point centre, double radius, Ink ink);
    void circle(Point centre, double radius, Ink ink, double width = 1);
    void text(Point at, const std::string& text, Ink ink, double height, Align align = Align::Centre);

    /// Starts a frame whose point (0, 0) lies at the pixel `origin`, with `zoom` pixels to a unit.
    void begin(Point origin, Point size, double zoom);
    /// The last four arguments of Tcl's `draw`, or nothing if the frame equals the last.
    std::string changes();
    /// The surface is blank, so the next frame is sent whole.
    void forget() noexcept { shownCount_ = 0; }

private:
    enum class Kind : std::uint8_t { Polygon, Line, Disc, Circle, Text };
    struct Shape {
        Kind kind = Kind::Polygon;
        std::vector<int> pixels;
        Ink ink = 0;
        int weight = 0;  // a line's width, or a text's height
        Align align = Align::Centre;
        std::string text;
    };

    Shape& add(Kind kind, const Point* first, const Point* last, Ink ink, double weight);
    static void writePixels(const Shape& shape, std::string& to);
    static void writeStyle(const Shape& shape, std::string& to);

    Point origin_, size_;
    double zoom_ = 1;
    std::vector<Shape> shapes_, shown_;  // never shrunk, so that a steady view reuses their memory
    std::size_t count_ = 0, shownCount_ = 0;
};

}  // namespace wellenwerk::pd
