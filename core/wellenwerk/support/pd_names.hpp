// How the tables appear in Pd. Its adapter and the reference both follow these rules.
#pragma once
// IWYU pragma: private

#include <cctype>
#include <string>
#include <vector>

#include "wellenwerk/support/param.hpp"

namespace wellenwerk {

/// "MeshFM" gives "mesh_fm".
inline std::string snakeCase(std::string_view name) {
    std::string result;
    bool wasLower = false;
    for (const unsigned char letter : name) {
        if (wasLower && std::isupper(letter)) result += '_';
        wasLower = std::islower(letter) != 0;
        result += static_cast<char>(std::tolower(letter));
    }
    return result;
}

inline std::string lowerCase(std::string_view name) {
    std::string result;
    for (const unsigned char letter : name) result += static_cast<char>(std::tolower(letter));
    return result;
}

/// Whether `-channels` sets this parameter.
inline bool isChannelCount(const Param& param) {
    return param.isList || std::string_view(param.name) == "numChannels";
}

/// The parameter's message and flag.
inline std::string pdName(const Param& param) {
    return isChannelCount(param) ? "channels" : lowerCase(param.name);
}

/// The parameters that have inlets, from the left: audio or else the first trigger, then table order.
inline std::vector<int> inletOrder(Span<const Param> params) {
    std::vector<int> order;
    for (int id = 0; id < params.size(); ++id) {
        if (params[id].hasInlet) order.push_back(id);
    }
    for (const Kind leftmost : {Kind::Trigger, Kind::Audio}) {
        const auto found =
            std::find_if(order.begin(), order.end(), [&](int id) { return params[id].kind == leftmost; });
        if (found != order.end()) std::rotate(order.begin(), found, found + 1);
    }
    return order;
}

}  // namespace wellenwerk
