#include "picture.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace wellenwerk::pd {
namespace {

constexpr const char* kHexDigits = "0123456789abcdef";

/// X11 has 16 bits for a coordinate.
int pixel(double value) noexcept {
    return value > -30000 ? static_cast<int>(std::min(value, 30000.0) + 30000.5) - 30000 : -30000;
}

template <class Number>
void writeNumber(Number number, std::string& to) {
    std::array<char, 24> digits{};
    to.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
    to += ' ';
}

}  // namespace

std::string tclWord(const std::string& text) {
    std::string word = "\"";
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        if (byte >= 128 || (byte >= '0' && byte <= '9') || ((byte | 32) >= 'a' && (byte | 32) <= 'z')) {
            word += letter;
        } else {
            word.append("\\u00").append({kHexDigits[byte >> 4], kHexDigits[byte & 15]});
        }
    }
    return word + '"';
}

void Picture::begin(Point origin, Point size, double zoom) {
    origin_ = origin;
    size_ = size;
    zoom_ = zoom;
    count_ = 0;
}

Picture::Shape& Picture::add(Kind kind, const Point* first, const Point* last, Ink ink, double weight) {
    if (count_ == shapes_.size()) shapes_.emplace_back();
    Shape& shape = shapes_[count_++];
    shape.kind = kind;
    shape.ink = ink;
    shape.weight = std::max(1, pixel(weight * zoom_));
    shape.align = Align::Centre;
    shape.text.clear();
    shape.pixels.clear();
    for (; first != last; ++first) {
        shape.pixels.push_back(pixel(origin_.x + first->x * zoom_));
        shape.pixels.push_back(pixel(origin_.y + first->y * zoom_));
    }
    return shape;
}

void Picture::polygon(std::initializer_list<Point> corners, Ink ink) {
    if (corners.size() > 2) add(Kind::Polygon, corners.begin(), corners.end(), ink, 0);
}

void Picture::polygon(const std::vector<Point>& corners, Ink ink) {
    if (corners.size() > 2) add(Kind::Polygon, corners.data(), corners.data() + corners.size(), ink, 0);
}

void Picture::line(std::initializer_list<Point> points, Ink ink, double width) {
    if (points.size() > 1) add(Kind::Line, points.begin(), points.end(), ink, width);
}

void Picture::line(const std::vector<Point>& points, Ink ink, double width) {
    if (points.size() > 1) add(Kind::Line, points.data(), points.data() + points.size(), ink, width);
}

void Picture::rectangle(Point from, Point to, Ink ink) {
    polygon({from, {to.x, from.y}, to, {from.x, to.y}}, ink);
}

void Picture::disc(Point centre, double radius, Ink ink) {
    const std::array<Point, 2> box{
        {{centre.x - radius, centre.y - radius}, {centre.x + radius, centre.y + radius}}};
    add(Kind::Disc, box.data(), box.data() + 2, ink, 0);
}

void Picture::circle(Point centre, double radius, Ink ink, double width) {
    const std::array<Point, 2> box{
        {{centre.x - radius, centre.y - radius}, {centre.x + radius, centre.y + radius}}};
    add(Kind::Circle, box.data(), box.data() + 2, ink, width);
}

void Picture::text(Point at, const std::string& text, Ink ink, double height, Align align) {
    Shape& shape = add(Kind::Text, &at, &at + 1, ink, height);
    shape.text = text;
    shape.align = align;
}

void Picture::writePixels(const Shape& shape, std::string& to) {
    to += '{';
    for (const int number : shape.pixels) writeNumber(number, to);
    to.back() = '}';
    to += ' ';
}

void Picture::writeStyle(const Shape& shape, std::string& to) {
    to += shape.kind == Kind::Circle ? "{-outline #" : "{-fill #";
    for (int shift = 20; shift >= 0; shift -= 4) to += kHexDigits[shape.ink >> shift & 15];
    if (shape.kind == Kind::Line || shape.kind == Kind::Circle) {
        writeNumber(shape.weight, to += " -width ");
    } else if (shape.kind == Kind::Disc) {
        to += " -outline {}";
    } else if (shape.kind == Kind::Text) {
        constexpr std::array<const char*, 3> kAnchors{"w", "center", "e"};
        writeNumber(-shape.weight, to += " -font {Helvetica ");
        to.append("} -anchor ").append(kAnchors[static_cast<std::size_t>(shape.align)]);
        to.append(" -text ").append(tclWord(shape.text));
    }
    to += "} ";
}

std::string Picture::changes() {
    constexpr std::array<const char*, 5> kTkNames{"polygon ", "line ", "oval ", "oval ", "text "};
    std::string moved;
    std::string styled;
    std::string made;
    std::size_t kept = 0;
    for (; kept < std::min(count_, shownCount_) && shapes_[kept].kind == shown_[kept].kind; ++kept) {
        const Shape& now = shapes_[kept];
        const Shape& was = shown_[kept];
        if (now.pixels != was.pixels) {
            writeNumber(kept, moved);
            writePixels(now, moved);
        }
        if (now.ink != was.ink || now.weight != was.weight || now.align != was.align ||
            now.text != was.text) {
            writeNumber(kept, styled);
            writeStyle(now, styled);
        }
    }
    for (std::size_t i = kept; i < count_; ++i) {
        made += kTkNames[static_cast<std::size_t>(shapes_[i].kind)];
        writePixels(shapes_[i], made);
        writeStyle(shapes_[i], made);
    }
    const bool isSame = kept == shownCount_ && moved.empty() && styled.empty() && made.empty();
    shapes_.swap(shown_);
    shownCount_ = count_;
    return isSame ? "" : std::to_string(kept) + " {" + moved + "} {" + styled + "} {" + made + "}";
}

}  // namespace wellenwerk::pd
