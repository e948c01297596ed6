cmake_minimum_required(VERSION 3.22)
project(lcdsim VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "An HD44780-compatible LCD controller in Verilog, and its simulator")

option(LCDSIM_CLI "Build the lcdsim program" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_FIRMWARE "Run AVR firmware in lcdsim; links simavr, which is GPL" ON)
option(LCDSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_WERROR "Fail on a compiler warning in the project's own code" OFF)
option(LCDSIM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Compiler.cmake)
include(cmake/Verilate.cmake)
if(LCDSIM_TESTS)
  find_package(Boost 1.74 QUIET CONFIG COMPONENTS unit_test_framework)
  if(NOT Boost_FOUND)
    message(STATUS "Skipping all tests: Boost.Test not found")
    set(LCDSIM_TESTS OFF) # not in the cache, so they come back once it is installed
  endif()
endif()
if(LCDSIM_TESTS)
  enable_testing()
  include(cmake/Testing.cmake)
  include(cmake/Tools.cmake)
endif()

add_subdirectory(sim)
if(LCDSIM_TESTS)
  add_subdirectory(fpga)
endif()
include(cmake/Install.cmake)
