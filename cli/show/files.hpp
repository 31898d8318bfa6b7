// All that can be fetched: the page's own files, and the floor's picture.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wellenwerk::show {

/// From cli/show/page, which cmake/Embed.cmake compiles in.
std::optional<std::string_view> pageFile(std::string_view name);

const char* typeOfPageFile(std::string_view name);

/// By its first bytes. Null unless it is a picture that can hold no script.
const char* typeOfPicture(std::string_view bytes);

/// Throws, with the cause.
std::string readPicture(const std::string& path);

}  // namespace wellenwerk::show
