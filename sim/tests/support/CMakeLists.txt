# The scripted host alone, for tests that do without the shared library.
add_library(lcdsim_host STATIC ${lcdsim_SOURCE_DIR}/sim/src/api/host.cpp)
lcdsim_own_code(lcdsim_host)
target_include_directories(lcdsim_host PUBLIC ${lcdsim_SOURCE_DIR}/sim/include)

# Bench, and all that it needs but a rig.
add_library(lcdsim_test_support STATIC bench.cpp environment.cpp glyphs.cpp pin_trace.cpp probe.cpp view.cpp)
lcdsim_own_code(lcdsim_test_support)
target_compile_options(lcdsim_test_support PRIVATE -O1)
target_link_libraries(lcdsim_test_support PUBLIC lcdsim_host lcdsim_module lcdsim_test_main PRIVATE lcdsim_wave fmt::fmt)

add_library(lcdsim_chip_rig OBJECT chip_rig.cpp)
lcdsim_own_code(lcdsim_chip_rig)
target_link_libraries(lcdsim_chip_rig PUBLIC lcdsim_test_support)

# lcdsim_rig_tests(name source...)
# Tests that are compiled once, and run on whichever rig a program links beside them.
function(lcdsim_rig_tests name)
  add_library(${name} OBJECT ${ARGN})
  lcdsim_own_code(${name})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PUBLIC lcdsim_test_support)
endfunction()
