// A netCDF file, for reading. Failures throw, with the cause alone.
// The program holds one of netcdf_loaded.cpp and netcdf_hdf5.cpp.
#pragma once

#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace wellenwerk::cli {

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

    /// Without it, no file opens.
    static bool hasLibrary();

    explicit NetcdfFile(const std::string& path);
    ~NetcdfFile();
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;

    Variable variable(const std::string& name) const;

    /// A text attribute of a variable, or by default of the file. Empty if there is none.
    std::string text(const char* name, int owner = -1) const;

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
        fill(variable, start, values.data());
        for (const double value : values) {
            if (!(std::abs(value) < kUnwritten))
                throw std::runtime_error(variable.name + " has values that are missing or not finite");
        }
        return {std::move(variable), std::move(values)};
    }

private:
    /// Reads as many values along each axis as `part` says.
    void fill(const Variable& part, const std::vector<std::size_t>& start, double* values) const;

    struct Open;
    std::unique_ptr<Open> open_;
};

}  // namespace wellenwerk::cli
