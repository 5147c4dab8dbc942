# `cmake --install`, the CMake package, and `cpack` for a .deb.
include(CMakePackageConfigHelpers)

install(TARGETS routesim COMPONENT routesim)
if(TARGET routesim-mpi)
  install(TARGETS routesim-mpi COMPONENT mpi)
endif()
install(FILES "${PROJECT_BINARY_DIR}/tools/routesim.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1"
        COMPONENT routesim)
install(FILES "${PROJECT_BINARY_DIR}/tools/routesim.bash" RENAME routesim
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" COMPONENT routesim)
install(DIRECTORY data DESTINATION "${CMAKE_INSTALL_DATADIR}/routesim" COMPONENT routesim)
install(FILES README.md TYPE DOC COMPONENT routesim)
install(DIRECTORY docs TYPE DOC COMPONENT routesim)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/routesim")
install(TARGETS routesim_sim routesim_support routesim_routing routesim_models
        EXPORT routesim-targets ARCHIVE COMPONENT dev FILE_SET HEADERS COMPONENT dev)
install(EXPORT routesim-targets NAMESPACE routesim:: DESTINATION "${package_dir}" COMPONENT dev)
write_basic_package_version_file(routesim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/routesim-config.cmake "${PROJECT_BINARY_DIR}/routesim-config-version.cmake"
        DESTINATION "${package_dir}" COMPONENT dev)

# Three packages, so that the program needs neither MPI nor a compiler's worth of headers.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The routesim maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_ROUTESIM_PACKAGE_NAME routesim)
set(CPACK_DEBIAN_ROUTESIM_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "routesim (= ${PROJECT_VERSION}), openmpi-bin")
set(CPACK_DEBIAN_DEV_PACKAGE_NAME libroutesim-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS
    "libcctz-dev, libcurl4-openssl-dev, libexpat1-dev, libfmt-dev, libhdf5-dev, libhwy-dev, libtbb-dev, \
libtomlplusplus-dev, libutf8proc-dev, libxlsxwriter-dev, libzip-dev, pkgconf")
include(CPack)
