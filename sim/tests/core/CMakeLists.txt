lcdsim_rig_tests(lcdsim_core_tests bus_test.cpp instructions_test.cpp scan_test.cpp)

lcdsim_test_program(core_test SOURCES harness_test.cpp LIBRARIES lcdsim_core_tests lcdsim_chip_rig)
lcdsim_test(core COMMAND core_test --run_test=!instructions)
lcdsim_test(core.instructions LABELS tools COMMAND core_test --run_test=instructions)
lcdsim_test(core.failure_report COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/failure_report.sh $<TARGET_FILE:core_test>)
