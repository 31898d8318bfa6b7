// NetcdfFile by a linked HDF5 library, for systems where users have no netCDF. A netCDF-4 file is an HDF5
// file whose variables are datasets, and whose dimensions are datasets of the class DIMENSION_SCALE.
#include <hdf5.h>

#include <array>
#include <deque>
#include <map>

#include "netcdf_file.hpp"

namespace wellenwerk::cli {
namespace {

/// Passes on a result, unless it is negative. That throws, with the library's innermost cause.
template <class Result>
Result checked(Result result, const std::string& subject) {
    if (result >= 0) return result;
    std::string cause;
    const auto keep = [](unsigned, const H5E_error2_t* error, void* text) -> herr_t {
        if (error->desc) *static_cast<std::string*>(text) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_DOWNWARD, keep, &cause);
    throw std::runtime_error(subject + " (HDF5: " + cause.substr(0, cause.find('\n')) + ")");
}

/// Anything of the library's that must be closed.
class Handle {
public:
    Handle(hid_t id, const std::string& subject) : id_(checked(id, subject)) {}
    ~Handle() { H5Idec_ref(id_); }
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    operator hid_t() const noexcept { return id_; }

private:
    hid_t id_;
};

std::string textOf(hid_t owner, const char* name) {
    if (!checked(H5Aexists(owner, name), name)) return {};
    const Handle attribute(H5Aopen(owner, name, H5P_DEFAULT), name);
    const Handle type(H5Aget_type(attribute), name), space(H5Aget_space(attribute), name);
    const auto count = static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(space), name));
    if (H5Tget_class(type) != H5T_STRING || count == 0) return {};
    if (H5Tis_variable_str(type) > 0) {
        std::vector<char*> strings(count);
        checked(H5Aread(attribute, type, strings.data()), name);
        std::string first = strings[0] ? strings[0] : "";
        H5Dvlen_reclaim(type, space, H5P_DEFAULT, strings.data());
        return first;
    }
    std::string letters(count * H5Tget_size(type), '\0');
    checked(H5Aread(attribute, type, letters.data()), name);
    return letters.substr(0, std::min(letters.find('\0'), H5Tget_size(type)));
}

/// The name of each dimension of a variable. Empty where the file gives none.
std::vector<std::string> dimensionsOf(hid_t dataset, const std::string& name, std::size_t rank) {
    std::vector<std::string> names(rank);
    if (rank > 0 && textOf(dataset, "CLASS") == "DIMENSION_SCALE") names[0] = name;
    if (!checked(H5Aexists(dataset, "DIMENSION_LIST"), name)) return names;
    const Handle list(H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT), name);
    const Handle type(H5Tvlen_create(H5T_STD_REF_OBJ), name), space(H5Aget_space(list), name);
    std::vector<hvl_t> scales(static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(space), name)));
    checked(H5Aread(list, type, scales.data()), name);
    for (std::size_t i = 0; i < std::min(rank, scales.size()); ++i) {
        std::array<char, 258> path{};  // from the root, as in "/M"
        if (scales[i].len > 0 && H5Rget_name(dataset, H5R_OBJECT, scales[i].p, path.data(), path.size()) > 0)
            names[i] = path.data() + 1;
    }
    H5Dvlen_reclaim(type, space, H5P_DEFAULT, scales.data());
    return names;
}

hid_t openFile(const std::string& path) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // it would print its errors
    H5PLset_loading_state(0);                     // and search the machine for plugins
    return H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
}

}  // namespace

struct NetcdfFile::Open {
    explicit Open(const std::string& path) : file(openFile(path), "it is damaged, or no netCDF-4 file") {}

    Handle file;
    std::deque<Handle> datasets;  ///< By the variables' ids.
    std::map<std::string, hsize_t> dimensions;
};

bool NetcdfFile::hasLibrary() { return H5open() >= 0; }

NetcdfFile::NetcdfFile(const std::string& path) : open_(std::make_unique<Open>(path)) {}

NetcdfFile::~NetcdfFile() = default;

NetcdfFile::Variable NetcdfFile::variable(const std::string& name) const {
    Variable found{name};
    const auto has = [&](const std::string& link) {
        return checked(H5Lexists(open_->file, link.c_str(), H5P_DEFAULT), name) > 0;
    };
    // A variable gives way to a dimension of the same name, unless it runs along that.
    const std::string renamed = "_nc4_non_coord_" + name, link = has(renamed) ? renamed : name;
    if (!has(link)) return found;
    const hid_t dataset =
        open_->datasets.emplace_back(H5Dopen2(open_->file, link.c_str(), H5P_DEFAULT), name);
    if (textOf(dataset, "NAME").rfind("This is a netCDF dimension but not", 0) == 0) return found;
    found.id = static_cast<int>(open_->datasets.size()) - 1;

    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    const Handle space(H5Dget_space(dataset), name);
    const int rank = checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr), name);
    for (const std::string& dimension : dimensionsOf(dataset, name, static_cast<std::size_t>(rank))) {
        const hsize_t size = sizes[found.sizes.size()];
        // Along an unlimited dimension, each dataset ends where its writing did.
        if (!dimension.empty() && open_->dimensions.emplace(dimension, size).first->second != size)
            throw std::runtime_error(name +
                                     " differs in length from another variable, so values are missing");
        found.axes += dimension.empty() ? '?' : dimension[0];
        found.sizes.push_back(static_cast<std::size_t>(size));
    }
    return found;
}

std::string NetcdfFile::text(const char* name, int owner) const {
    return textOf(owner < 0 ? open_->file : open_->datasets[static_cast<std::size_t>(owner)], name);
}

void NetcdfFile::fill(const Variable& part, const std::vector<std::size_t>& start, double* values) const {
    const hid_t dataset = open_->datasets[static_cast<std::size_t>(part.id)];
    const std::vector<hsize_t> from(start.begin(), start.end()), sizes(part.sizes.begin(), part.sizes.end());
    const Handle inFile(H5Dget_space(dataset), part.name),
        inMemory(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr), part.name);
    if (!sizes.empty())
        checked(H5Sselect_hyperslab(inFile, H5S_SELECT_SET, from.data(), nullptr, sizes.data(), nullptr),
                part.name);
    const Handle layout(H5Dget_create_plist(dataset), part.name);
    const bool isDecoded = H5Pall_filters_avail(layout) > 0;
    checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, inMemory, inFile, H5P_DEFAULT, values),
            isDecoded ? part.name
                      : part.name +
                            " is compressed with other than zlib: install Unidata's netCDF-C, and convert "
                            "the file with `nccopy -F none`");
}

}  // namespace wellenwerk::cli
