# The library and the gallery as one WebAssembly module. web/run configures this with emcmake.
cmake_minimum_required(VERSION 3.20)
project(onecoil_wasm LANGUAGES C CXX)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(LIBRARY_PREFIX "" CACHE PATH "Where web/core/libraries put its results")
get_filename_component(root ../.. ABSOLUTE)

include(${root}/cmake/profiles.cmake)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS ${root}/src/*.c ${root}/src/*.cpp)
add_executable(onecoil ${core_sources} ${profile_sources} ${root}/examples/gallery.c ${root}/examples/shapes.c
                       examples.c ini.c)
# Every browser that has SIMD has the other three.
set(features -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext)
target_compile_options(onecoil PRIVATE -O2 ${features} -Wall -Wextra -ffp-contract=off -fno-math-errno
                       $<$<COMPILE_LANGUAGE:CXX>:-fwasm-exceptions>)
# The page has one thread, and with bulk memory the linker would ask for atomics to keep a thread's own variables.
target_compile_definitions(onecoil PRIVATE _POSIX_C_SOURCE=200809L NDEBUG _Thread_local=)
target_include_directories(onecoil PRIVATE ${root}/include ${root}/src ${root}/examples)
target_include_directories(onecoil SYSTEM PRIVATE ${LIBRARY_PREFIX}/include ${LIBRARY_PREFIX}/include/cjson)
target_link_directories(onecoil PRIVATE ${LIBRARY_PREFIX}/lib)
target_link_libraries(onecoil PRIVATE cjson png1.6 jpeg-turbo zip zlib expat polyclipping stb)

# The module exports every function that these headers mark OC_API.
set(exports _malloc _free)
foreach(header ${root}/include/onecoil.h ${CMAKE_CURRENT_SOURCE_DIR}/examples.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(REGEX MATCHALL "\nOC_API [^(]+" declarations "${text}")
  list(TRANSFORM declarations REPLACE "^.*[ *]" "_")
  list(APPEND exports ${declarations})
endforeach()
list(JOIN exports "," exports)

target_link_options(onecoil PRIVATE -O2 ${features} -fwasm-exceptions --no-entry -sMODULARIZE -sEXPORT_ES6
                    -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=web,worker -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH
                    -sALLOW_TABLE_GROWTH -sEXPORTED_FUNCTIONS=${exports}
                    -sEXPORTED_RUNTIME_METHODS=addFunction,UTF8ToString)
