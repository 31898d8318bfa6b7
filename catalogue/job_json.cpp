#include "job_json.hpp"

#include <nlohmann/json.hpp>

namespace wellenwerk::json {
namespace {

using Json = nlohmann::json;

std::string lineOf(const char* key, Json value) {
    return Json::object({{key, std::move(value)}}).dump(-1, ' ', false, Json::error_handler_t::replace);
}

bool holdsText(const Field& field) {
    return field.type == FieldType::Text || field.type == FieldType::InPath ||
           field.type == FieldType::OutPath;
}

Json written(double value) {
    if (value == std::floor(value) && std::abs(value) < 1e15) return static_cast<std::int64_t>(value);
    return value;
}

Json written(const std::string& text) {
    try {
        Json(text).dump();
        return text;
    } catch (const Json::type_error&) {
        return Json::object({{"bytes", std::vector<unsigned char>(text.begin(), text.end())}});
    }
}

Json written(Span<const Field> fields, const Values& values) {
    Json all = Json::object();
    for (int id = 0; id < fields.size(); ++id) {
        const Field& field = fields[id];
        const Value& value = values.at(id);
        Json list = Json::array();
        for (const double item : value.numbers) list.push_back(written(item));
        for (const std::string& item : value.texts) list.push_back(written(item));
        for (const Values& row : value.rows) list.push_back(written(field.columns, row));
        Json& entry = all[field.name()];
        if (field.hasSamples()) {
            entry["sampleRate"] = written(value.storage.sampleRate);
            entry["channels"] = value.storage.channels;
            entry["frames"] = value.storage.frames;
        } else if (field.isList || field.type == FieldType::Rows) {
            entry = std::move(list);
        } else if (!list.empty()) {
            entry = std::move(list[0]);
        }
    }
    return all;
}

struct Misfit : std::exception {};

Storage sizeIn(const Json& entry) {
    const double rate = entry.at("sampleRate"), channels = entry.at("channels"), frames = entry.at("frames");
    if (!(rate > 0 && rate <= kHuge && channels >= 1 && channels <= 1 << 16 && frames >= 0 && frames <= 1e13))
        throw Misfit();
    return Storage::interleaved(nullptr, static_cast<std::int64_t>(frames), static_cast<int>(channels), rate);
}

std::string textIn(const Json& item) {
    if (item.is_string()) return item;
    std::string text;
    for (const Json& byte : item.at("bytes")) {
        if (!byte.is_number_unsigned()) throw Misfit();
        text += static_cast<char>(byte.get<unsigned>());
    }
    return text;
}

Values valuesIn(const Json& all, Span<const Field> fields) {
    Values values(fields.size());
    for (int id = 0; id < fields.size(); ++id) {
        const Field& field = fields[id];
        const Json& entry = all.at(field.name());
        Value& value = values[id];
        const auto add = [&](const Json& item) {
            if (field.type == FieldType::Rows) {
                value.rows.push_back(valuesIn(item, field.columns));
            } else if (holdsText(field)) {
                value.texts.push_back(textIn(item));
            } else {
                value.numbers.push_back(item.is_null() ? NAN : item.get<double>());
            }
        };
        if (field.hasSamples()) {
            value.storage = sizeIn(entry);
        } else if (field.isList || field.type == FieldType::Rows) {
            if (!entry.is_array()) throw Misfit();
            for (const Json& item : entry) add(item);
        } else if (!entry.is_null()) {
            add(entry);
        }
    }
    return values;
}

}  // namespace

std::string number(double value) { return written(value).dump(); }
std::string progress(double part) { return lineOf("progress", part); }
std::string warning(const std::string& text) { return lineOf("warning", text); }
std::string failure(const std::string& text) { return lineOf("failure", text); }
std::string results(Span<const Field> fields, const Values& values) {
    return lineOf("results", written(fields, values));
}

void Replies::read(const std::string& line) {
    constexpr const char* kMisfit =
        "the wellenwerk program's answer makes no sense; is it of another version?";
    const auto reply = Json::parse(line, nullptr, false);
    if (!reply.is_object()) {
        if (!line.empty()) stray_ = line.substr(0, 400);
        return;
    }
    try {
        if (reply.contains("progress"))
            call_.progress = std::clamp(reply["progress"].get<double>(), 0.0, 1.0);
        if (reply.contains("warning")) call_.warn(reply["warning"]);
        if (reply.contains("failure")) failure_ = reply["failure"];
        if (reply.contains("results")) results_ = valuesIn(reply["results"], fields_);
    } catch (const Json::exception&) {
        failure_ = kMisfit;
    } catch (const Misfit&) {
        failure_ = kMisfit;
    }
}

Values Replies::outcome() {
    if (!failure_.empty()) throw std::runtime_error(failure_);
    if (results_) return std::move(*results_);
    throw std::runtime_error("the wellenwerk program ended early" + (stray_.empty() ? "" : ": " + stray_));
}

}  // namespace wellenwerk::json
