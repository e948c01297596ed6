# These tests run the program as a user does, and read what it writes with decoders of their own.
lcdsim_find_tools(found cli python3)
if(NOT found)
  return()
endif()

function(lcdsim_cli_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "CASES")
  lcdsim_test(cli.${name} ${arg_UNPARSED_ARGUMENTS} COMMAND
    ${CMAKE_COMMAND} -E env LCDSIM=$<TARGET_FILE:lcdsim_cli> LCDSIM_SHARED_DIR=${LCDSIM_SHARED_DIR}
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR} ${LCDSIM_PYTHON3} -B -X utf8 -m unittest ${arg_CASES})
endfunction()

foreach(name options report terminal pictures files)
  lcdsim_cli_test(${name} CASES test_${name})
endforeach()
lcdsim_cli_test(references CASES test_references.Generated)
lcdsim_cli_test(captures NEEDS_SHARED CASES test_references.Captured)
lcdsim_cli_test(vcd CASES test_wave.Vcd)
lcdsim_find_tools(found cli.fst fst2vcd)
if(found)
  lcdsim_cli_test(fst CASES test_wave.Fst)
endif()
if(TARGET lcdsim_firmware)
  lcdsim_cli_test(firmware CASES test_firmware.WithSimavr)
else()
  lcdsim_cli_test(firmware CASES test_firmware.WithoutSimavr)
endif()
