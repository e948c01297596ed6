lcdsim_test_program(module_test SOURCES tables_test.cpp LIBRARIES lcdsim_test_support fmt::fmt)
lcdsim_test(module COMMAND module_test)
