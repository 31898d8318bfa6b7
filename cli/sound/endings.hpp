// What the name of a file says about it.
#pragma once

#include <cctype>
#include <filesystem>
#include <string>
#include <string_view>

namespace wellenwerk::cli {

/// From the least to the most that it promises.
enum class Named {
    Document,
    Other,
    Media,        ///< FFmpeg may find sound in it.
    FfmpegSound,  ///< Only FFmpeg reads it.
    Sound,        ///< We read it ourselves.
};

/// A space follows each.
inline constexpr const char* kSoundEndings =
    ".wav .wave .bwf .aif .aiff .aifc .caf .w64 .rf64 .flac .ogg .opus .oga .mp3 .au .snd ";
inline constexpr const char* kFfmpegEndings = ".m4a .aac .wma ";
inline constexpr const char* kMediaEndings =
    ".mp4 .m4b .m4r .m4v .mov .qta .3gp .3gpp .3g2 .3ga .amr .awb .webm .weba .mkv .mka .ogv .avi .wmv .flv "
    ".mts .m2ts .mpg .mpeg .mp2 .ac3 .eac3 .wv .ape ";

/// In lower case, with its dot.
inline std::string endingOf(const std::filesystem::path& path) {
    std::string ending = path.extension().string();
    for (char& letter : ending) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return ending;
}

inline Named namedAs(const std::filesystem::path& path) {
    const auto isIn = [word = endingOf(path) + " "](std::string_view list) {
        return word.size() > 1 && list.find(word) != list.npos;
    };
    if (isIn(kSoundEndings)) return Named::Sound;
    if (isIn(kFfmpegEndings)) return Named::FfmpegSound;
    if (isIn(kMediaEndings)) return Named::Media;
    if (isIn(".txt .csv .tsv .md .json .pdf .jpg .jpeg .png .svg .pd .scd ")) return Named::Document;
    return Named::Other;
}

}  // namespace wellenwerk::cli
