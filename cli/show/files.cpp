#include "files.hpp"

#include "limits.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::show {

const char* typeOfPageFile(std::string_view name) {
    const std::string_view ending = name.substr(name.rfind('.') + 1);
    if (ending == "html") return "text/html; charset=utf-8";
    if (ending == "js") return "text/javascript; charset=utf-8";
    if (ending == "css") return "text/css; charset=utf-8";
    if (ending == "svg") return "image/svg+xml";
    return ending == "png" ? "image/png" : "application/manifest+json";
}

const char* typeOfPicture(std::string_view bytes) {
    const auto has = [&](std::string_view mark, std::size_t at = 0) {
        return bytes.size() >= at && bytes.substr(at, mark.size()) == mark;
    };
    if (has("\x89PNG\r\n\x1a\n")) return "image/png";
    if (has("\xff\xd8\xff")) return "image/jpeg";
    if (has("GIF87a") || has("GIF89a")) return "image/gif";
    return has("RIFF") && has("WEBP", 8) ? "image/webp" : nullptr;
}

std::string readPicture(const std::string& path) {
    const auto failure = [&](const std::string& cause) {
        return std::runtime_error("cannot use '" + path + "' as the floor: " + cause);
    };
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error))
        throw failure(error ? error.message() : "it is no file");
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error) throw failure(error.message());
    if (size > kMaxFloorBytes)
        throw failure("it is larger than " + std::to_string(kMaxFloorBytes >> 20) + " MB");
    const File file = openFile(path, "rb");
    if (!file) throw failure(std::generic_category().message(errno));
    std::string bytes(static_cast<std::size_t>(size), '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    if (typeOfPicture(bytes) == nullptr) throw failure("it is no PNG, JPEG, WebP or GIF");
    return bytes;
}

}  // namespace wellenwerk::show
