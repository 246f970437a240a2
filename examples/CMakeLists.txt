add_library(shapes STATIC shapes.c gallery.c)
target_include_directories(shapes PUBLIC .)
target_link_libraries(shapes PUBLIC core)

add_executable(onecoil-example example.c)
target_link_libraries(onecoil-example PRIVATE shapes)
set_target_properties(onecoil-example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
