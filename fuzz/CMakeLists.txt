option(ONECOIL_FUZZ "Build the libFuzzer program; fuzz/run sets this, with clang and the sanitizers" OFF)

add_library(fuzz_targets STATIC EXCLUDE_FROM_ALL targets.c seeds.c design.c import.c ../tests/support/mesh_files.c
                                                 ../tests/support/pictures.c)
target_include_directories(fuzz_targets PUBLIC ../tests)
target_link_libraries(fuzz_targets PUBLIC shapes)

if(ONECOIL_FUZZ)
  add_executable(write_seeds write_seeds.c)
  target_link_libraries(write_seeds PRIVATE fuzz_targets)
  add_executable(fuzzer entry.c)
  target_link_libraries(fuzzer PRIVATE fuzz_targets)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

  # Tracing comparisons helps to guess a reader's keywords, but only slows the geometry down.
  get_target_property(geometry core SOURCES)
  list(FILTER geometry EXCLUDE REGEX "/src/(mesh/formats/|mesh/pot/read|project/|printer/|check/read)")
  set_source_files_properties(${geometry} TARGET_DIRECTORY core PROPERTIES COMPILE_OPTIONS
                              -fno-sanitize-coverage=trace-cmp)
endif()

# The tests are declared after this folder.
function(link_fuzz_test)
  if(TARGET test_fuzz_cases)
    target_link_libraries(test_fuzz_cases PRIVATE fuzz_targets)
  endif()
endfunction()
cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR} CALL link_fuzz_test)
