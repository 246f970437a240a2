# A project of its own, which uses the installed onecoil.
cmake_minimum_required(VERSION 3.20)
project(vase LANGUAGES C)

find_package(onecoil 1 REQUIRED)

add_executable(vase vase.c)
target_link_libraries(vase PRIVATE onecoil::onecoil m)

add_executable(vase-static vase.c)
target_link_libraries(vase-static PRIVATE onecoil::static)
