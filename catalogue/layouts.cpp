#include "layouts.hpp"

#include <map>
#include <nlohmann/json.hpp>
#include <set>

namespace wellenwerk::directivity {
namespace {

using Json = nlohmann::json;

/// Loudspeakers stand for microphones, in the order of their channels. Imaginary ones have no signal.
class IemReader {
public:
    IemReader(const std::string& text, std::string path) : path_(std::move(path)) {
        Json root;
        try {
            root = Json::parse(text, nullptr, true, true);
        } catch (const Json::exception& error) {
            const std::string cause = error.what();
            fail("it is broken JSON: " + cause.substr(cause.find(' ') + 1, 200));
        }
        for (const Json& element : findList(root)) add(element);
    }

    LayoutFile take() {
        if (byChannel_.size() < 2 || byChannel_.size() > kMaxMicrophones)
            fail("a layout has 2 to 64 microphones, but this has " + std::to_string(byChannel_.size()) +
                 " that are not imaginary");
        LayoutFile file;
        const auto warn = [&](const std::string& cause) {
            file.warnings.emplace_back(TableError(path_, 0, cause).what());
        };
        std::string gaps;
        std::vector<double> angles;
        int next = std::min(1, byChannel_.begin()->first);
        for (const auto& [channel, entry] : byChannel_) {
            if (channel > next) gaps += (gaps.empty() ? "" : ", ") + std::to_string(next);
            if (channel > next + 1) gaps += "-" + std::to_string(channel - 1);
            next = channel + 1;
            file.positions.push_back(entry.position);
            file.gains.push_back(entry.gain);
            angles.insert(angles.end(), {entry.position.azimuth, entry.position.elevation});
        }
        if (!gaps.empty()) {
            warn("'Channel' skips " + gaps + ", so the " + std::to_string(byChannel_.size()) +
                 " others close up: give only their signals, in the order of their channels");
        }
        if (columns::lookLikeRadians(angles))
            warn("'Azimuth' is read as degrees, but all angles lie within 6.3, like radians");
        for (const std::string& doubt : doubts_) warn(doubt);
        return file;
    }

private:
    struct Entry {
        Position position;
        float gain;
    };

    [[noreturn]] void fail(const std::string& cause) const { throw TableError(path_, 0, cause); }

    const Json& findList(const Json& root) const {
        for (const char* outer : {"LoudspeakerLayout", "GenericLayout"}) {
            for (const char* inner : {"Loudspeakers", "Elements"}) {
                if (root.contains(outer) && root[outer].contains(inner) && root[outer][inner].is_array())
                    return root[outer][inner];
            }
        }
        fail("it is JSON, but has no list LoudspeakerLayout.Loudspeakers or GenericLayout.Elements");
    }

    void add(const Json& element) {
        const std::string subject = "entry " + std::to_string(++count_) + ": '";
        if (!element.is_object()) fail(subject + "Azimuth' is missing");
        if (const auto flag = element.find("IsImaginary"); flag != element.end()) {
            if (!flag->is_boolean() && *flag != 0 && *flag != 1)
                fail(subject + "IsImaginary' must be true or false");
            if (flag->is_boolean() ? flag->get<bool>() : *flag == 1) return;
        }
        const auto number = [&](const std::string& key, double least, double most, const char* range,
                                double absent) {
            if (!element.contains(key)) return doubtMissing(element, key), absent;
            const double value = element[key].is_number() ? element[key].get<double>() : NAN;
            if (!(value >= least && value <= most)) fail(subject + key + "' must be a number " + range);
            return value;
        };
        if (!element.contains("Azimuth")) fail(subject + "Azimuth' is missing");
        const Position position{
            static_cast<float>(number("Azimuth", -360.1, 360.1, "from -360 to 360 degrees", 0)),
            static_cast<float>(number("Elevation", -90.1, 90.1, "from -90 to 90 degrees", 0)),
            static_cast<float>(number("Radius", 0.001, 1000, "from 0.001 to 1000 m", kDefaultRadius))};
        const auto gain =
            static_cast<float>(number("Gain", 0, kMostMicrophoneFactor, "from 0 to 16, a factor", 1));
        const double channel =
            number("Channel", 0, 1e6, "from 1 up", static_cast<double>(byChannel_.size() + 1));
        if (channel != std::floor(channel)) fail(subject + "Channel' must be a whole number");
        if (!byChannel_.emplace(static_cast<int>(channel), Entry{position, gain}).second)
            fail(subject + "Channel' " + std::to_string(static_cast<int>(channel)) + " stands twice");
    }

    void doubtMissing(const Json& element, const std::string& key) {
        static const std::set<std::string> known{"Azimuth", "Elevation", "Radius",
                                                 "Gain",    "Channel",   "IsImaginary"};
        for (const auto& item : element.items()) {
            if (!item.value().is_number() || known.count(item.key()) > 0 || !doubts_.empty()) continue;
            doubts_.push_back("the numbers in " + TableText::quoted(item.key()) + " are not used, and '" +
                              key + "' is missing");
        }
    }

    std::string path_;
    int count_ = 0;
    std::map<int, Entry> byChannel_;
    std::vector<std::string> doubts_;
};

}  // namespace

LayoutFile loadLayout(const std::string& path) {
    const std::string bytes = TableText::readBytes(path, 16), all = TableText::decode(bytes, path);
    std::string_view rest = text::trimmed(all);
    // A table's title may begin with a brace too.
    const bool isJson = (text::dropPrefix(rest, "{") && text::trimmed(rest).find_first_of("\"}/") == 0) ||
                        all.find("Layout\":") != all.npos || (all.find('{') != all.npos && Json::accept(all));
    if (isJson) return IemReader(all, path).take();
    return LayoutFile::read(path);
}

}  // namespace wellenwerk::directivity
