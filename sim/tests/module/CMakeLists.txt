lcdsim_test_program(module_test SOURCES tables_test.cpp LIBRARIES lcdsim_chip_rig fmt::fmt)
lcdsim_test(module COMMAND module_test)
