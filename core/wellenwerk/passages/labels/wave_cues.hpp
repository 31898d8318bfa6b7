// The cue marks and regions that recorders and editors keep inside a WAV file.
#pragma once
// IWYU pragma: private
#include <fstream>
#include <map>

#include "wellenwerk/passages/labels/times.hpp"

namespace wellenwerk::passages::labels {

/// It walks the chunks itself, since libsndfile gives no region's length.
class WaveCues {
public:
    /// From a file's first twelve bytes.
    static bool isWave(std::string_view head) {
        const std::string_view kind = head.substr(0, 4);
        return head.size() >= 12 && head.substr(8, 4) == "WAVE" &&
               (kind == "RIFF" || kind == "RF64" || kind == "BW64");
    }

    explicit WaveCues(const std::string& path) : path_(path) {
        std::ifstream file(std::filesystem::u8path(path), std::ios::binary);
        const auto take = [&](std::uint64_t count) {
            std::string bytes(count, '\0');
            file.read(bytes.data(), static_cast<std::streamsize>(count));
            bytes.resize(static_cast<std::size_t>(file.gcount()));
            return bytes;
        };
        take(12);
        std::uint64_t longSound = 0;
        for (std::string head = take(8); head.size() == 8 && head[0] >= ' '; head = take(8)) {
            const std::string id = head.substr(0, 4);
            std::uint64_t size = number(head, 4);
            if (id == "data" && size == UINT32_MAX && longSound > 0) size = longSound;
            if (size <= kLargest && (id == "ds64" || id == "fmt " || id == "cue " || id == "LIST")) {
                const std::string body = take(size);
                if (id == "ds64") longSound = number(body, 8) + ((number(body, 12) & 0xFFFF) << 32);
                if (id == "fmt ") rate_ = static_cast<double>(number(body, 4));
                if (id == "cue ") points_ = body;
                if (id == "LIST") readList(body);
            } else {
                file.seekg(static_cast<std::streamoff>(size), std::ios::cur);
            }
            // Some writers leave out the byte that pads an odd chunk.
            if (size % 2 == 1 && file.peek() == 0) file.ignore();
        }
    }

    /// In the order of time.
    std::vector<LabelledMark> marks() const {
        constexpr std::size_t kPoint = 24;
        std::vector<LabelledMark> marks;
        const std::size_t end = std::min<std::uint64_t>(points_.size(), 4 + kPoint * number(points_, 0));
        for (std::size_t at = 4; rate_ > 0 && at + kPoint <= end; at += kPoint) {
            const std::uint64_t id = number(points_, at), offset = number(points_, at + 20);
            const double first = static_cast<double>(offset > 0 ? offset : number(points_, at + 4));
            const auto found = details_.find(id);
            // Recorders reserve room for more marks than they set.
            if (id == 0 && first == 0 && (found == details_.end() || at > 4)) continue;
            const Details details = found == details_.end() ? Details() : found->second;
            marks.push_back({first / rate_, (first + details.frames) / rate_,
                             details.label.empty() ? details.note : details.label});
        }
        std::stable_sort(marks.begin(), marks.end(), [](auto& a, auto& b) { return a.start < b.start; });
        for (std::size_t i = 0; i < marks.size(); ++i) {
            try {
                marks[i].label = cleanLabel(marks[i].label, i + 1);
            } catch (const text::Undecodable&) {
                throw TableError(path_, 0,
                                 "the label of cue mark " + std::to_string(i + 1) +
                                     " is neither UTF-8 nor Windows-1252; type it again");
            }
        }
        return marks;
    }

private:
    static constexpr std::uint64_t kLargest = 1 << 24;

    struct Details {
        std::string label, note;
        double frames = 0;
    };

    /// Four bytes, the lowest first; 0 beyond the end.
    static std::uint64_t number(std::string_view bytes, std::size_t at) {
        std::uint64_t value = 0;
        for (std::size_t i = 0; i < 4 && at + 4 <= bytes.size(); ++i)
            value |= std::uint64_t{static_cast<unsigned char>(bytes[at + i])} << 8 * i;
        return value;
    }

    void readList(std::string_view rest) {
        if (!text::dropPrefix(rest, "adtl")) return;
        while (rest.size() >= 12) {
            const std::string_view id = rest.substr(0, 4), body = rest.substr(8, number(rest, 4));
            const auto textFrom = [&](std::size_t at) {
                const std::string_view tail = body.substr(std::min(at, body.size()));
                std::size_t end = std::min<std::size_t>({tail.size(), tail.find('\0'), 1000});
                while (end > 997 && end < tail.size() && (tail[end] & 0xC0) == 0x80) --end;  // no half letter
                return std::string(tail.substr(0, end));
            };
            Details& details = details_[number(body, 0)];
            if (id == "labl") details.label = textFrom(4);
            if (id == "ltxt") details.frames = static_cast<double>(number(body, 4));
            if (details.note.empty() && (id == "note" || id == "ltxt"))
                details.note = textFrom(id == "note" ? 4 : 20);
            rest.remove_prefix(8 + body.size());
            if (body.size() % 2 == 1 && !rest.empty() && rest[0] == 0) rest.remove_prefix(1);
        }
    }

    std::string path_;
    double rate_ = 0;
    std::string points_;
    std::map<std::uint64_t, Details> details_;
};

}  // namespace wellenwerk::passages::labels
