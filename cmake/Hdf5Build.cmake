# Included into HDF5's own project by scripts/lib/libraries.sh. Each of its 350 files would parse the system's headers,
# which takes most of the time.
cmake_language(DEFER CALL target_precompile_headers hdf5-static PRIVATE ${PROJECT_SOURCE_DIR}/src/H5private.h)
# These keep to the public interface, and clash with that header.
set(wellenwerk_public H5FDmulti.c H5FDstdio.c H5VLpassthru.c)
list(TRANSFORM wellenwerk_public PREPEND ${PROJECT_SOURCE_DIR}/src/)
cmake_language(DEFER CALL set_source_files_properties ${wellenwerk_public} TARGET_DIRECTORY hdf5-static
               PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
