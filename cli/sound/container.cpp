#include "container.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>

namespace wellenwerk::cli {
namespace {

constexpr std::int64_t kPiece = 1 << 16, kLargestHead = 1 << 26, kLargest32 = 0xFFFFFFFF;

bool begins(std::string_view bytes, std::string_view start) { return bytes.substr(0, start.size()) == start; }

/// A kind of file that is made of chunks, each a name, a size and a body.
struct Chunks {
    std::string_view magic, sound;
    int first, nameWidth, sizeWidth, alignment;
    bool isBigEndian;
    int counted;   // bytes before the body that a size includes
    int preamble;  // bytes of the sound's body before the samples

    int head() const { return nameWidth + sizeWidth; }
    std::int64_t aligned(std::int64_t at) const { return (at + alignment - 1) / alignment * alignment; }
    /// Sizes that no file has become 2^62.
    std::int64_t number(std::string bytes) const {
        if (!isBigEndian) std::reverse(bytes.begin(), bytes.end());
        std::uint64_t value = 0;
        for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
        return static_cast<std::int64_t>(std::min(value, std::uint64_t{1} << 62));
    }
    std::string bytes(std::int64_t value, int width) const {
        std::string text;
        for (int i = 0; i < width; ++i) text += static_cast<char>(value >> 8 * i);
        if (isBigEndian) std::reverse(text.begin(), text.end());
        return text;
    }
    std::int64_t bodySize(FileBytes& file, std::int64_t chunk) const {
        return number(file.at(chunk + nameWidth, sizeWidth)) - counted;
    }
};

constexpr std::array<Chunks, 7> kKinds{{{"RIFF", "data", 12, 4, 4, 2, false, 0, 0},
                                        {"RIFX", "data", 12, 4, 4, 2, true, 0, 0},
                                        {"RF64", "data", 12, 4, 4, 2, false, 0, 0},
                                        {"riff", "data", 40, 16, 8, 8, false, 24, 0},
                                        {"FORM", "SSND", 12, 4, 4, 2, true, 0, 8},
                                        {"caff", "data", 8, 4, 8, 1, true, 0, 4},
                                        {".snd", "", 4, 4, 4, 1, true, 0, 0}}};

/// -1 if there is none.
std::int64_t findChunk(FileBytes& file, const Chunks& kind, std::string_view name) {
    for (std::int64_t at = kind.first; at + kind.head() <= std::min(file.size(), kLargestHead);) {
        if (begins(file.at(at, 4), name)) return at;
        at = kind.aligned(at + kind.head() + std::max<std::int64_t>(kind.bodySize(file, at), 0));
    }
    return -1;
}

/// What programs state when they write into a pipe: about 2^31, 2^32 or 2^63.
bool isPlaceholder(std::int64_t size) {
    return (size >= 0x7EFF0000 && size <= 0x80010000) || (size >= 0xFFFF0000 && size <= kLargest32) ||
           size >= std::int64_t{1} << 60;
}

/// Whether the bytes from `end` on are something other than chunks, tags or padding.
bool soundGoesOn(FileBytes& file, const Chunks& kind, std::int64_t end) {
    if (file.size() - kind.aligned(end) <= 0) return false;
    const std::int64_t stated = kind.first == 12 ? kind.bodySize(file, 0) : 0;
    const std::int64_t room = std::max(file.size(), isPlaceholder(stated) ? 0 : stated + 8);
    for (const std::int64_t at : {kind.aligned(end), end}) {  // some programs do not pad
        const std::string name = file.at(at, 4), tag = file.at(at, 8);
        if ((begins(tag, "ID3") && tag.size() == 8 && tag[3] >= 2 && tag[3] <= 4) || tag == "APETAGEX" ||
            (begins(tag, "TAG") && at + 128 == file.size()))
            return false;
        const bool isName = kind.nameWidth > 4 || std::all_of(name.begin(), name.end(), [](unsigned char c) {
                                return std::isalnum(c) || c == ' ' || c == '_' || c == '-';
                            });
        const std::int64_t size = kind.bodySize(file, at);
        if (isName && size >= 0 && at + kind.head() + size <= room) return false;
    }
    for (std::int64_t at = end; at < file.size(); at += kPiece) {
        if (file.at(at, kPiece).find_first_not_of('\0') != std::string::npos) return true;
    }
    return false;
}

/// The head of a WAV file whose sound has outgrown its sizes.
std::string asRf64(FileBytes& file, const Chunks& kind, std::int64_t size) {
    const std::int64_t at = findChunk(file, kind, "fmt ");
    if (at < 0) return "";
    const std::string format = file.at(at, std::min(kind.aligned(8 + kind.bodySize(file, at)), kPiece));
    const std::string open = kind.bytes(kLargest32, 4);
    return "RF64" + open + "WAVEds64" + kind.bytes(28, 4) +
           kind.bytes(size + 48 + static_cast<std::int64_t>(format.size()), 8) + kind.bytes(size, 8) +
           std::string(12, '\0') + format + "data" + open;
}

void inspectChunks(FileBytes& file, const Chunks& kind, Container& found) {
    const bool isRf64 = kind.magic == "RF64", isAu = kind.sound.empty();
    const std::int64_t chunk = findChunk(file, kind, kind.sound);
    if (chunk < 0 || (isRf64 && file.at(12, 4) != "ds64")) return;
    const std::int64_t body = isAu ? kind.number(file.at(4, 4)) : chunk + kind.head();
    const std::int64_t sizeAt = isRf64 ? 28 : chunk + kind.nameWidth;
    const int width = isRf64 ? 8 : kind.sizeWidth;
    const std::int64_t stated = std::max<std::int64_t>(kind.number(file.at(sizeAt, width)) - kind.counted, 0);
    std::int64_t size = file.size() - body;
    if (body < sizeAt + width || body > kLargestHead || size < kind.preamble) return;
    if (stated <= size && !soundGoesOn(file, kind, body + std::max<std::int64_t>(stated, kind.preamble))) {
        const std::int64_t end = kind.first == 12 ? kind.aligned(8 + kind.bodySize(file, 0)) : body + stated;
        if (end < body || file.at(end, 4) != kind.magic) return;
        found.parts.front().to = end;
        found.loss = "has another sound file joined to its end, which is left out";
        return;
    }
    if (stated > kind.preamble && !isPlaceholder(stated))
        found.statedShare = static_cast<double>(stated - kind.preamble) /
                            std::max(static_cast<double>(size - kind.preamble), 1.0);
    Part& part = found.parts.front();
    part.from = body;
    if (width == 4 && body + size > kLargest32) {
        if (kind.magic == "RIFF") {
            part.head = asRf64(file, kind, size);
            return;
        }
        size = kLargest32 - body;
        part.to = body + size;
        found.loss = "is larger than its format allows, so what follows its first 4 GB is left out";
    }
    part.head = file.at(0, body).replace(sizeAt, width, kind.bytes(size + kind.counted, width));
    if (isAu || kind.magic == "caff") return;
    part.head.replace(isRf64 ? 20 : kind.nameWidth, width,
                      kind.bytes(part.to - kind.head() + kind.counted, width));
}

std::int64_t findPage(FileBytes& file, std::int64_t from) {
    for (; from < file.size(); from += kPiece) {
        const std::size_t at = file.at(from, kPiece + 4).find(std::string("OggS\0", 5));
        if (at != std::string::npos) return from + static_cast<std::int64_t>(at);
    }
    return file.size();
}

/// A link begins with the first pages of its streams.
void inspectOgg(FileBytes& file, Container& found) {
    constexpr int kHead = 27, kBegins = 2, kEnds = 4;
    bool wasFirst = true;
    for (std::int64_t at = 0; at < file.size();) {
        const std::string head = file.at(at, kHead);
        const bool hasHead = head.size() == kHead;
        const int segments = hasHead ? static_cast<unsigned char>(head.back()) : 0;
        std::int64_t end = at + kHead + segments;
        for (const unsigned char length : file.at(at + kHead, segments)) end += length;
        const bool isFirst = hasHead && (head[5] & kBegins) != 0;
        if (isFirst && !wasFirst) found.parts.push_back({"", at, at});
        wasFirst = isFirst;
        const std::int64_t next = file.at(end, 4) == "OggS" ? end : findPage(file, at + 4);
        if (next >= end) found.parts.back().to = end;
        if (next < end || (next > end && (head[5] & kEnds) == 0)) {
            found.loss = next == file.size() ? "is cut short, and is read as far as it goes"
                                             : "is damaged, and what cannot be decoded is left out";
        }
        at = next;
    }
}

void inspectFlac(FileBytes& file, std::int64_t start, Container& found) {
    std::string head = file.at(start, 26);
    if (head.size() < 26) return;
    found.statedFrames = kKinds.back().number(head.substr(21)) & 0xFFFFFFFFF;
    head[21] = static_cast<char>(head[21] & 0xF0);
    found.parts = {{head.replace(22, 4, 4, '\0'), start + 26, file.size()}};
}

std::int64_t afterId3Tags(FileBytes& file) {
    for (std::int64_t at = 0;;) {
        const std::string head = file.at(at, 10);
        if (head.size() < 10 || !begins(head, "ID3")) return at;
        std::int64_t size = 0;
        for (const char byte : head.substr(6)) size = size << 7 | (byte & 0x7F);
        at += size + ((head[5] & 0x10) != 0 ? 20 : 10);
    }
}

}  // namespace

FileBytes::FileBytes(const std::string& path)
    : file_(path, std::ios::binary | std::ios::ate), size_(std::max<std::int64_t>(file_.tellg(), 0)) {}

std::int64_t FileBytes::copy(std::int64_t from, std::int64_t count, char* bytes) {
    if (from >= size_ || count <= 0) return 0;
    file_.clear();
    if (from != next_) file_.seekg(from);
    next_ = from + file_.read(bytes, std::min(count, size_ - from)).gcount();
    return next_ - from;
}

std::string FileBytes::at(std::int64_t from, std::int64_t count) {
    std::string bytes(static_cast<std::size_t>(count), '\0');
    bytes.resize(static_cast<std::size_t>(copy(from, count, bytes.data())));
    return bytes;
}

Container inspect(FileBytes& file) {
    Container found;
    found.parts = {{"", 0, file.size()}};
    const std::int64_t start = afterId3Tags(file);
    const std::string magic = file.at(start, 4);
    // Eleven ones, and a layer. Text in UTF-16 begins with FF FE.
    found.isMpeg = magic.size() == 4 && magic[0] == '\xFF' && (magic[1] & 0xE0) == 0xE0 &&
                   (magic[1] & 6) != 0 && magic[1] != '\xFE';
    if (magic == "fLaC") inspectFlac(file, start, found);
    if (start > 0) return found;
    if (magic == "OggS") inspectOgg(file, found);
    for (const Chunks& kind : kKinds) {
        if (magic == kind.magic) inspectChunks(file, kind, found);
    }
    return found;
}

}  // namespace wellenwerk::cli
