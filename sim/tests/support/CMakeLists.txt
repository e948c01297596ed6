# The scripted host alone, for tests that do without the shared library.
add_library(lcdsim_host STATIC ${lcdsim_SOURCE_DIR}/sim/src/api/host.cpp)
lcdsim_own_code(lcdsim_host)
target_include_directories(lcdsim_host PUBLIC ${lcdsim_SOURCE_DIR}/sim/include)
