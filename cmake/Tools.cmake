# Tests whose outside tools are missing are skipped, and both CMake and CTest say so.

# lcdsim_skip(test reason)
function(lcdsim_skip test reason)
  message(STATUS "Skipping the test ${test}: ${reason}")
  lcdsim_test(${test} LABELS tools COMMAND sh -c "echo \"$0\" && exit 77" "${reason}")
endfunction()

# lcdsim_find_tools(found test program...)
# Sets LCDSIM_<PROGRAM> to each program's path (nextpnr-ice40 gives LCDSIM_NEXTPNR_ICE40), and `found` to whether
# all are there. If not, a skipped test of the name `test` stands in for those that need them.
function(lcdsim_find_tools found test)
  set(missing)
  foreach(program IN LISTS ARGN)
    string(REPLACE "+" "x" variable ${program})
    string(MAKE_C_IDENTIFIER LCDSIM_${variable} variable)
    string(TOUPPER ${variable} variable)
    find_program(${variable} ${program})
    if(NOT ${variable})
      list(APPEND missing ${program})
    endif()
  endforeach()
  set(${found} TRUE PARENT_SCOPE)
  if(missing)
    list(JOIN missing ", " missing)
    lcdsim_skip(${test} "${missing} not found")
    set(${found} FALSE PARENT_SCOPE)
  endif()
endfunction()

file(MAKE_DIRECTORY ${lcdsim_BINARY_DIR}/reports)
