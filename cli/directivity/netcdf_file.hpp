// A netCDF file, for reading. The library brings some forty others with it, so it is loaded only when a file
// is opened. Failures throw, with the cause alone.
#pragma once

#include <array>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "../system/library.hpp"

namespace wellenwerk::cli {

/// The few functions that we call. Their signatures are the same in every release since 4.0.
class NetcdfLibrary {
    void* handle_ = load();

    static void* load() {
        std::vector<std::string> names{"libnetcdf.so", "libnetcdf.dylib", "/opt/homebrew/lib/libnetcdf.dylib",
                                       "netcdf.dll"};
        for (int version = 30; version >= 7; --version)
            names.push_back("libnetcdf.so." + std::to_string(version));
        if (const char* wish = std::getenv("WELLENWERK_NETCDF")) names = {wish};
        for (const std::string& name : names) {
            if (void* handle = loadLibrary(name)) return handle;
        }
        throw std::runtime_error(
            "SOFA files need the netCDF library, which was not found: install it (Debian: libnetcdf-dev), or "
            "set WELLENWERK_NETCDF to its path");
    }

    template <class Signature>
    Signature* find(const char* name) const {
        void* address = findFunction(handle_, name);
        if (!address) throw std::runtime_error(std::string("the netCDF library lacks ") + name);
        return reinterpret_cast<Signature*>(address);
    }

    template <class... Arguments>
    struct Call {
        int (*function)(Arguments...);
        Call(const NetcdfLibrary* library, const char* name)
            : function(library->find<int(Arguments...)>(name)) {}
        int operator()(Arguments... arguments) const { return function(arguments...); }
    };

public:
    Call<const char*, int, int*> open{this, "nc_open"};
    Call<int> close{this, "nc_close"};
    Call<int, const char*, int*> variableId{this, "nc_inq_varid"};
    Call<int, int, int*> rank{this, "nc_inq_varndims"};
    Call<int, int, int*> dimensionIds{this, "nc_inq_vardimid"};
    Call<int, int, char*, std::size_t*> dimension{this, "nc_inq_dim"};
    Call<int, int, const char*, int*, std::size_t*> attribute{this, "nc_inq_att"};
    Call<int, int, const char*, char*> text{this, "nc_get_att_text"};
    Call<int, int, const char*, char**> strings{this, "nc_get_att_string"};
    Call<std::size_t, char**> freeStrings{this, "nc_free_string"};
    Call<int, int, const std::size_t*, const std::size_t*, double*> values{this, "nc_get_vara_double"};
    const char* (*describe)(int) = find<const char*(int)>("nc_strerror");
};

class NetcdfFile {
public:
    struct Variable {
        std::string name;
        int id = -1;
        std::string axes{};  ///< The first letter of each dimension's name.
        std::vector<std::size_t> sizes{};

        bool exists() const noexcept { return id >= 0; }
        /// 1 for an axis that it lacks.
        std::size_t size(char axis) const noexcept {
            const std::size_t at = axes.find(axis);
            return at == std::string::npos ? 1 : sizes[at];
        }
    };

    /// Values of a variable, looked up by the letters of its axes.
    struct Slab {
        Variable shape;
        std::vector<double> values;

        /// 0 for an axis with one entry or none, which so holds for every index.
        std::size_t stride(char axis) const noexcept {
            if (shape.size(axis) == 1) return 0;
            std::size_t step = 1;
            for (std::size_t i = shape.axes.find(axis) + 1; i < shape.sizes.size(); ++i)
                step *= shape.sizes[i];
            return step;
        }
    };

    explicit NetcdfFile(const std::string& path) {
        // The library would take some relative names for URLs.
        check(library_.open(std::filesystem::canonical(path).string().c_str(), 0, &id_),
              "it is damaged, or no netCDF file");
    }
    ~NetcdfFile() { library_.close(id_); }
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;

    Variable variable(const std::string& name) const {
        Variable found{name};
        int id = 0, rank = 0;
        if (library_.variableId(id_, name.c_str(), &id) != 0) return found;
        found.id = id;
        check(library_.rank(id_, id, &rank), name);
        std::vector<int> dimensions(rank);
        check(library_.dimensionIds(id_, id, dimensions.data()), name);
        for (const int dimension : dimensions) {
            std::array<char, 257> label{};
            check(library_.dimension(id_, dimension, label.data(), &found.sizes.emplace_back()), name);
            found.axes += label[0];
        }
        return found;
    }

    /// A text attribute of a variable, or by default of the file. Empty if there is none.
    std::string text(const char* name, int owner = -1) const {
        constexpr int kCharacters = 2, kStrings = 12;
        int type = 0;
        std::size_t size = 0;
        std::string value;
        if (library_.attribute(id_, owner, name, &type, &size) != 0 || size == 0) return value;
        if (type == kCharacters) {
            value.resize(size);
            check(library_.text(id_, owner, name, value.data()), name);
        } else if (type == kStrings) {
            std::vector<char*> strings(size);
            check(library_.strings(id_, owner, name, strings.data()), name);
            if (strings[0]) value = strings[0];
            library_.freeStrings(size, strings.data());
        }
        return value.substr(0, value.find('\0'));
    }

    /// All values, or those at one index of one axis.
    Slab read(Variable variable, char axis = 0, std::size_t index = 0) const {
        constexpr double kMostValues = 3e8, kUnwritten = 9e36;
        std::vector<std::size_t> start(variable.sizes.size());
        if (variable.size(axis) > 1) {
            start[variable.axes.find(axis)] = index;
            variable.sizes[variable.axes.find(axis)] = 1;
        }
        double count = 1;
        for (const std::size_t size : variable.sizes) count *= static_cast<double>(size);
        if (count == 0) throw std::runtime_error(variable.name + " is empty");
        if (count > kMostValues) throw std::runtime_error(variable.name + " has over 300 million values");
        std::vector<double> values(static_cast<std::size_t>(count));
        check(library_.values(id_, variable.id, start.data(), variable.sizes.data(), values.data()),
              variable.name);
        for (const double value : values) {
            if (!(std::abs(value) < kUnwritten))
                throw std::runtime_error(variable.name + " has values that are missing or not finite");
        }
        return {std::move(variable), std::move(values)};
    }

private:
    void check(int status, const std::string& subject) const {
        if (status != 0) throw std::runtime_error(subject + " (" + library_.describe(status) + ")");
    }

    NetcdfLibrary library_;
    int id_ = -1;
};

}  // namespace wellenwerk::cli
