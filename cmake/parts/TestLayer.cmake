# What the tests load into rcpcheck: a Vulkan layer that fakes hardware and faults, and a disk that fails.
if(NOT RCPCHECK_TESTS OR NOT RCPCHECK_CLI OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

file(GLOB layer_sources CONFIGURE_DEPENDS tests/layer/*.c)
add_library(rcpcheck_test_layer MODULE ${layer_sources})
target_include_directories(rcpcheck_test_layer SYSTEM PRIVATE
                           $<TARGET_PROPERTY:rcpcheck_volk,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_options(rcpcheck_test_layer PRIVATE -Wl,-z,nodelete) # its counts last from one instance to the next
set_target_properties(rcpcheck_test_layer PROPERTIES C_VISIBILITY_PRESET hidden
                                                     LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/layer)
configure_file(tests/layer/manifest.json layer/manifest.json COPYONLY)

add_library(rcpcheck_test_disk MODULE tests/preload/disk.c)
set_target_properties(rcpcheck_test_disk PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

if(RCPCHECK_SANITIZE)
  target_sources(rcpcheck PRIVATE ${PROJECT_SOURCE_DIR}/tests/preload/keep_loaded.c)
  target_link_options(rcpcheck PRIVATE -Wl,--export-dynamic-symbol=dlclose)
endif()
