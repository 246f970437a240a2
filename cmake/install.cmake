# The public libraries and the man page, and where everything is installed.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_library(shared SHARED $<TARGET_OBJECTS:core>)
target_link_libraries(shared PRIVATE OpenMP::OpenMP_C PkgConfig::LIBRARIES m)
set_target_properties(shared PROPERTIES
  OUTPUT_NAME onecoil EXPORT_NAME onecoil VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# An archive ignores visibility, so inner names such as arena_new would clash with a user's. Joining the objects
# into one first lets those names be made local.
add_custom_command(OUTPUT onecoil.o
  COMMAND ${CMAKE_LINKER} -r -o joined.o $<TARGET_OBJECTS:core>
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=oc_* joined.o onecoil.o
  DEPENDS core $<TARGET_OBJECTS:core> COMMAND_EXPAND_LISTS VERBATIM)
add_library(static STATIC ${PROJECT_BINARY_DIR}/onecoil.o)
set(static_needs ${LIBRARIES_LDFLAGS} ${OpenMP_C_FLAGS} -lstdc++ -lm)
target_link_libraries(static INTERFACE ${static_needs})
set_target_properties(static PROPERTIES OUTPUT_NAME onecoil LINKER_LANGUAGE C)

add_executable(write-manual cli/manual/manual.c cli/usage.c)
target_include_directories(write-manual PRIVATE cli include)
add_custom_command(OUTPUT onecoil.1 COMMAND write-manual > onecoil.1 DEPENDS write-manual)

add_custom_target(product ALL DEPENDS onecoil.1)
add_dependencies(product onecoil shared static)

# Paths are relative to the .pc file, so that the installed tree can be moved.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN static_needs " " static_flags)
configure_file(cmake/onecoil.pc.in onecoil.pc @ONLY)
write_basic_package_version_file(onecoil-config-version.cmake COMPATIBILITY SameMajorVersion)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/onecoil)
install(TARGETS onecoil)
install(TARGETS shared static EXPORT onecoil-config INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT onecoil-config NAMESPACE onecoil:: DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/onecoil-config-version.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/onecoil.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES include/onecoil.h TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/onecoil.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cli/completion/onecoil.bash RENAME onecoil
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs/ TYPE DOC FILES_MATCHING PATTERN *.md PATTERN *.png)
