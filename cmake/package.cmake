# One Debian package of all that is installed. dpkg-shlibdeps works out its dependencies.

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION
  "onecoil turns a surface model into G-code that prints it one bead thick, in as
few unbroken paths as the printer allows, for clay and FDM printers.
This package holds the program, the C library and its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The onecoil project")
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libcurl4) # loaded at run time, where dpkg-shlibdeps cannot see it
# CPack overlooks a shared library that is not executable, as Debian's are not, so its control files are made here.
set(control ${PROJECT_BINARY_DIR}/debian)
file(WRITE ${control}/shlibs "libonecoil ${PROJECT_VERSION_MAJOR} onecoil (>= ${PROJECT_VERSION})\n")
file(WRITE ${control}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${control}/shlibs ${control}/triggers)
# Only linking the static library needs these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libcjson-dev, libexpat1-dev, libinih-dev, libjpeg-dev, libpng-dev, libpolyclipping-dev, libzip-dev")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
