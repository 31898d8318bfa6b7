// Writes clips and label files, each under the first name that is free.
#pragma once

#include <map>

#include "../sound_file.hpp"
#include "results.hpp"

namespace wellenwerk::cli {

/// Part of a file name that every system takes, and that hides nothing and leads nowhere else.
inline std::string namePart(std::string text) {
    std::size_t length = std::min<std::size_t>(text.size(), 110);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
    text.resize(length);
    for (char& c : text) {
        if (static_cast<unsigned char>(c) < ' ' || std::string_view("/\\:*?\"<>|").find(c) != text.npos)
            c = '_';
    }
    if (!text.empty() && text[0] == '.') text[0] = '_';
    return text;
}

inline void makeFolder(const std::string& folder) {
    if (folder.empty()) return;
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
    if (error) throw std::runtime_error("cannot write into the folder '" + folder + "': " + error.message());
}

/// FOLDER/RECORDING-LABEL-N.ENDING, with N from 1.
class FreeName {
public:
    FreeName(const std::string& folder, const std::string& recording, const std::string& label,
             std::string ending)
        : stem_((std::filesystem::path(folder) / namePart(std::filesystem::path(recording).stem().string()))
                    .string() +
                "-" + namePart(label) + "-"),
          ending_(std::move(ending)) {
        std::error_code error;
        while (std::filesystem::exists(std::filesystem::symlink_status(path(), error))) ++number_;
    }

    std::string path() const { return stem_ + std::to_string(number_) + ending_; }

    std::string commit(AtomicFile& draft) {
        while (!draft.commitAsNew(path())) ++number_;
        return path();
    }

private:
    std::string stem_, ending_;
    int number_ = 1;
};

/// The recording's own samples, at its rate and with all its channels.
inline void writeClip(const std::string& folder, const std::string& label, Passage& passage) {
    constexpr std::int64_t kPiece = 1 << 13;
    SoundReader reader(passage.file);
    std::int64_t position = std::llround(passage.start * reader.sampleRate());
    const std::int64_t last = std::llround(passage.end * reader.sampleRate());
    reader.seek(position);
    FreeName name(folder, passage.file, label, ".wav");
    SoundWriter writer(name.path(), reader.sampleRate(), reader.channels());
    std::vector<float> piece(static_cast<std::size_t>(kPiece * reader.channels()));
    while (const std::int64_t frames = reader.read(piece.data(), std::min(kPiece, last - position))) {
        writer.write(piece.data(), frames);
        position += frames;
    }
    passage.clip = name.commit(writer.finish());
}

/// One Audacity label file for each recording that has a match.
inline void writeLabels(const std::string& folder, const std::vector<Finding>& findings) {
    std::map<std::string, std::multimap<double, std::string>> files;
    for (const Finding& finding : findings) {
        for (const Passage& match : finding.matches) {
            files[match.file].emplace(match.start, fixed(match.start, 6) + '\t' + fixed(match.end, 6) + '\t' +
                                                       finding.label + '\n');
        }
    }
    for (const auto& [file, lines] : files) {
        FreeName name(folder, file, "labels", ".txt");
        AtomicFile draft(name.path());
        for (const auto& line : lines) draft.write(line.second);
        name.commit(draft);
    }
}

}  // namespace wellenwerk::cli
