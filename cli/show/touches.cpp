#include "touches.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>

namespace wellenwerk::show {
namespace {

using Json = nlohmann::json;

constexpr double kMaxForce = 100, kMaxReach = 16, kMaxKey = 255, kMaxMass = 1 << 24;

}  // namespace

bool Allowance::take(double seconds) noexcept {
    left_ = std::min(rate_.atOnce, left_ + (seconds - then_) * rate_.perSecond);
    then_ = seconds;
    if (left_ < 1) return false;
    left_ -= 1;
    return true;
}

struct Touches::Fields {
    Json given;

    std::optional<double> number(const char* key) const {
        const auto found = given.find(key);
        if (found == given.end()) return std::nullopt;
        if (found->is_boolean()) return found->get<bool>() ? 1 : 0;
        return found->is_number() ? std::optional(found->get<double>()) : std::nullopt;
    }

    /// A finger may slide over the rim, so it is brought into range.
    bool copy(Json& to, const char* key, double least, double most) const {
        const auto value = number(key);
        if (value) to[key] = std::clamp(*value, least, most);
        return value.has_value();
    }

    bool copyPlace(Json& to) const { return copy(to, "x", 0, 1) && copy(to, "y", 0, 1); }

    bool copyIndex(Json& to, const char* key, double most) const {
        const double value = number(key).value_or(-1);
        if (value < 0 || value > most || value != std::floor(value)) return false;
        to[key] = static_cast<int>(value);
        return true;
    }
};

void Touches::receive(Toucher& page, std::string_view message, double seconds) {
    if (forcesOf(message)) {
        if (page.forces.take(seconds)) send_(message, false);
        return;
    }
    const std::string_view text = textOf(message);
    if (text.empty() || text.size() > kMaxTouchBytes) return;
    const Fields fields{Json::parse(text, nullptr, false)};
    const auto type = fields.given.find("type");
    if (type == fields.given.end()) return;
    if (*type == "finger" || *type == "key") {
        touch(page, fields, *type == "key", seconds);
    } else if (*type == "hold") {
        hold(page, fields, seconds);
    } else if (*type == "letgo") {
        if (mass_.page == &page) release(mass_);
    } else if (*type == "stone") {
        Json stone{{"type", "stone"}};
        fields.copy(stone, "force", -kMaxForce, kMaxForce);
        if (fields.copyPlace(stone) && page.stones.take(seconds)) send_(packText(stone.dump()), false);
    }
}

void Touches::touch(Toucher& page, const Fields& fields, bool isKey, double seconds) {
    const char* const weight = isKey ? "down" : "press";
    const auto pointer = fields.number("id"), press = fields.number(weight);
    if (!pointer || !press) return;
    Grips& grips = isKey ? keys_ : fingers_;
    const auto first = [&](auto&& fits) {
        return static_cast<std::size_t>(std::find_if(grips.begin(), grips.end(), fits) - grips.begin());
    };
    std::size_t id = first([&](const Grip& grip) { return grip.page == &page && grip.pointer == *pointer; });
    // The host reads floats, and must not take a press for a release.
    if (*press < 1e-6) {
        if (id < grips.size()) release(grips[id]);
        return;
    }
    if (id == grips.size()) id = first([](const Grip& grip) { return grip.page == nullptr; });
    Json touch{{"type", isKey ? "key" : "finger"}, {"id", id}};
    touch[weight] = isKey ? Json(1) : Json(std::min(*press, 1.0));
    if (id == grips.size() || !fields.copyPlace(touch)) return;
    if (isKey && !(fields.copyIndex(touch, "column", kMaxKey) && fields.copyIndex(touch, "row", kMaxKey)))
        return;
    // A new key starts a note, and costs the host as much as a stone.
    Allowance& allowance = isKey && grips[id].page == nullptr ? page.stones : page.moves;
    if (!allowance.take(seconds) || !send_(packText(touch.dump()), false)) return;
    touch[weight] = 0;
    grips[id] = {&page, *pointer, packText(touch.dump())};
}

void Touches::hold(Toucher& page, const Fields& fields, double seconds) {
    if (mass_.page != nullptr && mass_.page != &page) return;
    Json hold{{"type", "hold"}};
    for (const char* axis : {"x", "y", "z"}) {
        if (!fields.copy(hold, axis, -kMaxReach, kMaxReach)) return;
    }
    if (fields.copyIndex(hold, "mass", kMaxMass) && page.moves.take(seconds) &&
        send_(packText(hold.dump()), false))
        mass_ = {&page, 0, packText(R"({"type":"letgo"})")};
}

void Touches::leave(const Toucher& page) {
    for (Grips* grips : {&fingers_, &keys_}) {
        for (Grip& grip : *grips) {
            if (grip.page == &page) release(grip);
        }
    }
    if (mass_.page == &page) release(mass_);
}

void Touches::release(Grip& grip) {
    send_(grip.release, true);
    grip = {};
}

}  // namespace wellenwerk::show
