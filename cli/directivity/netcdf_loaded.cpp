// NetcdfFile by the netCDF library. That brings some forty others with it, so it is loaded only when a file
// is opened.
#include <array>
#include <cstdlib>
#include <filesystem>

#include "../system/library.hpp"
#include "netcdf_file.hpp"

namespace wellenwerk::cli {
namespace {

#if defined(_WIN32)
constexpr const char* kAdvice = "install Unidata's netCDF-C with its folder bin on the PATH";
#elif defined(__APPLE__)
constexpr const char* kAdvice = "install it (Homebrew: netcdf)";
#else
constexpr const char* kAdvice = "install it (Debian: libnetcdf-dev)";
#endif

/// The few functions that we call. Their signatures are the same in every release since 4.0.
class NetcdfLibrary {
    void* handle_ = load();

    static void* load() {
        std::vector<std::string> names{"libnetcdf.so", "libnetcdf.dylib", "/opt/homebrew/lib/libnetcdf.dylib",
                                       "/usr/local/lib/libnetcdf.dylib", "netcdf.dll"};
        for (int version = 30; version >= 7; --version)
            names.push_back("libnetcdf.so." + std::to_string(version));
        if (const char* wish = std::getenv("WELLENWERK_NETCDF")) names = {wish};
        for (const std::string& name : names) {
            if (void* handle = loadLibrary(name)) return handle;
        }
        throw std::runtime_error(std::string("SOFA files need the netCDF library, which was not found: ") +
                                 kAdvice + ", or set WELLENWERK_NETCDF to its path");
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

}  // namespace

struct NetcdfFile::Open {
    NetcdfLibrary library;
    int id = -1;

    void check(int status, const std::string& subject) const {
        if (status != 0) throw std::runtime_error(subject + " (" + library.describe(status) + ")");
    }
};

bool NetcdfFile::hasLibrary() {
    try {
        return NetcdfLibrary().describe != nullptr;
    } catch (const std::runtime_error&) {
        return false;
    }
}

NetcdfFile::NetcdfFile(const std::string& path) : open_(std::make_unique<Open>()) {
    // The library would take some relative names for URLs.
    open_->check(open_->library.open(std::filesystem::canonical(path).string().c_str(), 0, &open_->id),
                 "it is damaged, or no netCDF file");
}

NetcdfFile::~NetcdfFile() { open_->library.close(open_->id); }

NetcdfFile::Variable NetcdfFile::variable(const std::string& name) const {
    Variable found{name};
    int id = 0, rank = 0;
    if (open_->library.variableId(open_->id, name.c_str(), &id) != 0) return found;
    found.id = id;
    open_->check(open_->library.rank(open_->id, id, &rank), name);
    std::vector<int> dimensions(rank);
    open_->check(open_->library.dimensionIds(open_->id, id, dimensions.data()), name);
    for (const int dimension : dimensions) {
        std::array<char, 257> label{};
        open_->check(
            open_->library.dimension(open_->id, dimension, label.data(), &found.sizes.emplace_back()), name);
        found.axes += label[0];
    }
    return found;
}

std::string NetcdfFile::text(const char* name, int owner) const {
    constexpr int kCharacters = 2, kStrings = 12;
    int type = 0;
    std::size_t size = 0;
    std::string value;
    if (open_->library.attribute(open_->id, owner, name, &type, &size) != 0 || size == 0) return value;
    if (type == kCharacters) {
        value.resize(size);
        open_->check(open_->library.text(open_->id, owner, name, value.data()), name);
    } else if (type == kStrings) {
        std::vector<char*> strings(size);
        open_->check(open_->library.strings(open_->id, owner, name, strings.data()), name);
        if (strings[0]) value = strings[0];
        open_->library.freeStrings(size, strings.data());
    }
    return value.substr(0, value.find('\0'));
}

void NetcdfFile::fill(const Variable& part, const std::vector<std::size_t>& start, double* values) const {
    open_->check(open_->library.values(open_->id, part.id, start.data(), part.sizes.data(), values),
                 part.name);
}

}  // namespace wellenwerk::cli
