# A project of its own, which tests an LCD driver with lcdsim. Copy it to start yours.
#   cmake -B build                    uses the installed lcdsim
#   cmake -B build -DLCDSIM_GIT=URL   fetches lcdsim and builds it
#   cmake --build build && ctest --test-dir build --output-on-failure
cmake_minimum_required(VERSION 3.22)
project(driver_test LANGUAGES CXX)

set(LCDSIM_GIT "" CACHE STRING "Git URL to fetch lcdsim from; empty to use the installed package")
set(LCDSIM_GIT_TAG main CACHE STRING "Branch, tag or commit to fetch")
if(LCDSIM_GIT)
  include(FetchContent)
  FetchContent_Declare(lcdsim GIT_REPOSITORY ${LCDSIM_GIT} GIT_TAG ${LCDSIM_GIT_TAG})
  FetchContent_MakeAvailable(lcdsim)
else()
  find_package(lcdsim REQUIRED)
endif()

add_executable(driver_test driver_test.cpp driver.cpp)
target_link_libraries(driver_test PRIVATE lcdsim::lcdsim)

enable_testing()
add_test(NAME driver_test COMMAND driver_test)
