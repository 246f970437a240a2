# Builds profiles/*.ini into the library. Sets profile_sources. It runs no program, so it also serves cross builds.
function(embed_profiles folder output)
  file(GLOB profiles CONFIGURE_DEPENDS ${folder}/*.ini)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${profiles})
  set(rows "")
  foreach(profile ${profiles})
    get_filename_component(name ${profile} NAME_WE)
    file(READ ${profile} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" text "${hex}")
    string(APPEND rows "    {\"${name}\", \"${text}\"},\n")
  endforeach()
  list(LENGTH profiles count)
  file(WRITE ${output}.new "// Generated from profiles/ by cmake/profiles.cmake.\n#include \"printer/profile.h\"\n\n"
       "const BuiltInProfile built_in_profiles[] = {\n${rows}};\nconst int built_in_profile_count = ${count};\n")
  configure_file(${output}.new ${output} COPYONLY) # leaves an unchanged file alone
endfunction()

set(profile_sources ${CMAKE_CURRENT_BINARY_DIR}/built_in_profiles.c)
embed_profiles(${CMAKE_CURRENT_LIST_DIR}/../profiles ${profile_sources})
