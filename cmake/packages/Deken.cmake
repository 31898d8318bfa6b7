# Makes the deken package: a zip file under deken's name for it, and a file with its bare checksum.

set(package "${CPACK_TOPLEVEL_DIRECTORY}/${CPACK_WELLENWERK_DEKEN_NAME}")
execute_process(COMMAND ${CMAKE_COMMAND} -E tar cf "${package}" --format=zip wellenwerk
                WORKING_DIRECTORY ${CPACK_TEMPORARY_DIRECTORY} COMMAND_ERROR_IS_FATAL ANY)
file(SHA256 "${package}" checksum)
file(WRITE "${package}.sha256" ${checksum})
set(CPACK_EXTERNAL_BUILT_PACKAGES "${package}" "${package}.sha256")
