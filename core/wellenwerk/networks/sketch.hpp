// What the views draw of a network: a bounded number of its masses and links, fitted into a cube from -1
// to 1.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks {

/// The space that a view shows. It grows with the motion, so that the picture does not breathe.
struct Framing {
    Vector lowest{1, 1, 1};  ///< It is empty while this exceeds `highest`.
    Vector highest{-1, -1, -1};

    bool empty() const noexcept { return !(lowest[0] <= highest[0]); }
    float size(int axis) const noexcept { return highest[axis] - lowest[axis]; }
    float size() const noexcept { return std::max({size(0), size(1), size(2)}); }

    void include(const Vector& place) noexcept {
        if (!(std::abs(place[0]) + std::abs(place[1]) + std::abs(place[2]) < 1e30f)) return;
        if (empty()) lowest = highest = place;
        for (int axis = 0; axis < 3; ++axis) {
            lowest[axis] = std::min(lowest[axis], place[axis]);
            highest[axis] = std::max(highest[axis], place[axis]);
        }
    }
};

/// Masses on a line are spread out by their numbers, in a row or in rows of `columns`, and their position is
/// the height.
class Sketch {
public:
    static constexpr int kMostMasses = 600;
    static constexpr int kMostLines = 1200;

    Sketch(const Model& model, const Framing& framing) noexcept
        : model_(model),
          columns_(std::clamp<int>(model.header().columns, 0, model.masses())),
          rows_(columns_ > 0 ? model.masses() / columns_ : 0) {
        fit(framing);
    }

    /// Whether it has only x and y. Otherwise z is upward.
    bool isFlat() const noexcept { return model_.dimensions() == 2 || (isLine() && !isGrid()); }
    const Framing& framing() const noexcept { return framing_; }
    /// A place in the cube is (position - centre) / radius.
    const Vector& centre() const noexcept { return centre_; }
    const Vector& radius() const noexcept { return radius_; }
    /// How far the framing reaches in the cube.
    float reach(int axis) const noexcept {
        return isLine() && axis == heightAxis() ? kRelief : framing_.size(axis) / 2 / radius_[axis];
    }

    /// Widens the framing to the masses, where they were made, and the walls that the user has set.
    void follow() noexcept {
        Framing needed;
        forEachMass([&](int i) {
            needed.include(spread(i, model_.mass.position));
            needed.include(spread(i, model_.mass.home));
        });
        if (needed.empty()) return fit({});
        for (int axis = 0; axis < model_.dimensions(); ++axis) {
            for (const float wall : {model_.header().lowest[axis], model_.header().highest[axis]}) {
                Vector corner = needed.lowest;
                corner[isLine() ? heightAxis() : axis] = wall;
                if (std::abs(wall) < kFarthestWall) needed.include(corner);
            }
        }
        // A model that is far smaller is a new one.
        if (!framing_.empty() && (isLine() || needed.size() > framing_.size() / 8)) {
            needed.include(framing_.lowest);
            needed.include(framing_.highest);
        }
        if (isLine()) {
            for (int axis = 0; axis < 3; ++axis) {
                if (axis == heightAxis()) continue;
                needed.highest[axis] = axis < heightAxis() ? 1 : 0;
                needed.lowest[axis] = -needed.highest[axis];
            }
        }
        fit(needed);
    }

    Vector place(int i) const noexcept {
        Vector found = spread(i, model_.mass.position);
        for (int axis = 0; axis < 3; ++axis) {
            const float along = (found[axis] - centre_[axis]) / radius_[axis];
            found[axis] = std::isnan(along) ? 0 : std::clamp(along, -2.0f, 2.0f);
        }
        return found;
    }

    /// The position, in the model's own dimensions, that is drawn at a place.
    Vector position(Vector place) const noexcept {
        for (int axis = 0; axis < 3; ++axis) place[axis] = place[axis] * radius_[axis] + centre_[axis];
        return isLine() ? Vector{place[heightAxis()]} : place;
    }

    /// Of too many, it visits an even choice.
    template <class Visit>
    void forEachMass(Visit visit) const {
        if (isThinnedGrid()) return forEachKnot([&](int i, int, int) { visit(i); });
        const int step = stepFor(model_.masses(), kMostMasses);
        for (int i = 0; i < model_.masses(); i += step) visit(i);
    }

    /// Visits the two masses of each active link. A large grid gets a coarser net in their place.
    template <class Visit>
    void forEachLine(Visit visit) const {
        if (isThinnedGrid()) {
            return forEachKnot([&](int i, int left, int above) {
                if (left >= 0) visit(left, i);
                if (above >= 0) visit(above, i);
            });
        }
        const int step = stepFor(model_.links(), kMostLines);
        for (int i = 0; i < model_.links(); i += step) {
            const int from = model_.end(i, 0), to = model_.end(i, 1);
            if (isDrawn(i)) visit(from, to);
        }
    }

    bool isDrawn(int link) const noexcept { return model_.link.active[link] && !isBendingOrOutOfReach(link); }

private:
    static constexpr float kRelief = 0.4f;
    static constexpr float kFarthestWall = 1e4f;
    static constexpr int kMostKnots = 24;  // along a side

    static int stepFor(int count, int most) noexcept { return std::max(1, (count + most - 1) / most); }

    bool isLine() const noexcept { return model_.dimensions() == 1; }
    bool isGrid() const noexcept { return columns_ > 1 && rows_ > 1; }
    bool isThinnedGrid() const noexcept {
        return isGrid() && (model_.masses() > kMostMasses || model_.links() > kMostLines);
    }
    int heightAxis() const noexcept { return isGrid() ? 2 : 1; }

    /// Such links would hide the shape: those that stiffen it, and those between grains that do not touch.
    bool isBendingOrOutOfReach(int i) const noexcept {
        const Model::Links& link = model_.link;
        return link.kind[i] == LinkKind::Hinge ||
               (link.kind[i] == LinkKind::Linear && link.stiffness[i] < 0) ||
               (link.kind[i] != LinkKind::Linear && !isLine() && model_.length(i) > link.longest[i]);
    }

    Vector spread(int i, const std::array<float*, 3>& quantity) const noexcept {
        if (!isLine()) return model_.at(quantity, i);
        const auto share = [](int at, int count) {
            return count > 1 ? 2 * static_cast<float>(at) / static_cast<float>(count - 1) - 1 : 0;
        };
        if (!isGrid()) return {share(i, model_.masses()), quantity[0][i], 0};
        return {share(i % columns_, columns_), -share(std::min(i / columns_, rows_ - 1), rows_),
                quantity[0][i]};
    }

    template <class Visit>
    void forEachKnot(Visit visit) const {
        const int across = std::min(columns_, kMostKnots), down = std::min(rows_, kMostKnots);
        const auto knot = [&](int column, int row) {
            if (column < 0 || row < 0) return -1;
            return row * (rows_ - 1) / (down - 1) * columns_ + column * (columns_ - 1) / (across - 1);
        };
        for (int row = 0; row < down; ++row) {
            for (int column = 0; column < across; ++column)
                visit(knot(column, row), knot(column - 1, row), knot(column, row - 1));
        }
    }

    void fit(const Framing& framing) noexcept {
        framing_ = framing;
        const auto halfOf = [](float size) { return size > 1e-9f ? size / 2 : 1; };
        for (int axis = 0; axis < 3; ++axis) {
            centre_[axis] = (framing.lowest[axis] + framing.highest[axis]) / 2;
            radius_[axis] = isLine() ? 1 : halfOf(framing.size());
        }
        if (isLine()) radius_[heightAxis()] = halfOf(framing.size(heightAxis())) / kRelief;
    }

    const Model& model_;
    int columns_, rows_;
    Framing framing_;
    Vector centre_{}, radius_{};
};

/// `hold MASS X [Y [Z]]` leads a mass to a position, until `letgo`. `columns COUNT` sets the masses in rows.
/// `sketch [LOWEST HIGHEST]` answers with all that a view in another process needs.
inline bool sketchCommands(const Command& command) {
    const Model& model = command.model;
    Model::Header& header = model.header();
    if (command.selector == "hold") {
        if (!command.hasNumbers(0, 1 + model.dimensions()))
            return command.refuse("needs a mass's number and a position");
        if (!model.hasMass(command.whole(0))) return command.refuse("there is no mass %d", command.whole(0));
        header.pulled = command.whole(0);
        std::copy_n(command.vector(1).begin(), 3, header.hand);
    } else if (command.selector == "letgo") {
        header.pulled = -1;
    } else if (command.selector == "columns") {
        if (command.whole(0, -1) < 0) return command.refuse("needs the number of masses in a row, or 0");
        header.columns = command.whole(0);
    } else if (command.selector == "sketch") {
        Framing framing;
        for (int axis = 0; axis < 3 && command.hasNumbers(0, 6); ++axis) {
            framing.lowest[axis] = command.number(axis);
            framing.highest[axis] = command.number(3 + axis);
        }
        Sketch sketch(model, framing);
        if (header.pulled < 0 || framing.empty()) sketch.follow();
        Host& host = command.host;
        const auto add = [&](const Vector& vector) {
            for (const float part : vector) host.add(part);
        };
        host.begin("sketchFraming");
        for (const Vector& vector :
             {sketch.framing().lowest, sketch.framing().highest, sketch.centre(), sketch.radius(),
              Vector{sketch.reach(0), sketch.reach(1), sketch.reach(2)}})
            add(vector);
        host.add(sketch.isFlat() ? 1 : 0);
        host.send();
        host.begin("sketchMasses");
        sketch.forEachMass([&](int i) {
            add(sketch.place(i));
            host.add(i);
            host.add(model.mass.mobile[i] ? 1 : 0);
        });
        host.send();
        host.begin("sketchLines");
        sketch.forEachLine([&](int from, int to) {
            add(sketch.place(from));
            add(sketch.place(to));
        });
        host.send();
    } else {
        return false;
    }
    return true;
}

}  // namespace wellenwerk::networks
