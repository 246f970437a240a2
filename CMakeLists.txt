cmake_minimum_required(VERSION 3.20)

file(STRINGS include/onecoil.h version_line REGEX "define OC_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(onecoil VERSION ${version} DESCRIPTION "Slicer for shells one bead thick" LANGUAGES C CXX)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# No fused multiply-add, so that every processor gives the same toolpath.
add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno)
add_compile_definitions(_POSIX_C_SOURCE=200809L)

find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET inih libcjson libzip expat polyclipping libpng libjpeg)
pkg_check_modules(CURL REQUIRED libcurl)
find_path(STB_INCLUDE_DIR stb/stb_image_write.h REQUIRED)
find_path(EIGEN_INCLUDE_DIR eigen3/Eigen/SparseCholesky REQUIRED)

# All of the library with its inner names in reach, for tests and tools. cmake/install.cmake makes the public forms.
include(cmake/profiles.cmake OPTIONAL)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.c src/*.cpp)
add_library(core STATIC ${core_sources} ${profile_sources})
target_include_directories(core PUBLIC include src)
target_include_directories(core SYSTEM PRIVATE ${STB_INCLUDE_DIR} ${EIGEN_INCLUDE_DIR})
target_link_libraries(core PUBLIC OpenMP::OpenMP_C PkgConfig::LIBRARIES m)

# The same code as a user sees it: through the public header alone.
add_library(public_core INTERFACE)
target_include_directories(public_core INTERFACE include)
target_link_libraries(public_core INTERFACE $<LINK_ONLY:core>)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(onecoil ${cli_sources})
target_include_directories(onecoil SYSTEM PRIVATE ${CURL_INCLUDE_DIRS})
target_link_libraries(onecoil PRIVATE public_core ${CMAKE_DL_LIBS})

foreach(folder examples bench fuzz)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

include(cmake/install.cmake)
include(cmake/package.cmake)

pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(CMOCKA_FOUND)
  enable_testing()
  include(cmake/tests.cmake)
endif()
