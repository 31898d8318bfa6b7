# usage: cmake -DFOLDER=... -DFILES=... -DTO=... -P Embed.cmake
# Writes `pageFile` of cli/show/files.hpp, which knows each of FILES by its path in FOLDER.

set(arrays "")
set(choices "")
set(number 0)
foreach(path ${FILES})
  math(EXPR number "${number} + 1")
  file(RELATIVE_PATH name ${FOLDER} ${path})
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE ".." "'\\\\x\\0'," bytes "${bytes}")
  string(APPEND arrays "static const char kFile${number}[] = {${bytes}0};\n")
  string(APPEND choices "    if (name == \"${name}\") return std::string_view(kFile${number}, sizeof kFile${number} - 1);\n")
endforeach()
file(WRITE ${TO} "#include \"files.hpp\"\n\n${arrays}\n"
  "std::optional<std::string_view> wellenwerk::show::pageFile([[maybe_unused]] std::string_view name) {\n"
  "${choices}    return std::nullopt;\n}\n")
