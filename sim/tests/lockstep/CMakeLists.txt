add_library(lcdsim_model STATIC lockstep.cpp model.cpp traffic.cpp)
lcdsim_own_code(lcdsim_model)
target_link_libraries(lcdsim_model PUBLIC lcdsim_test_support PRIVATE fmt::fmt)

lcdsim_rig_tests(lcdsim_lockstep_tests lockstep_test.cpp)
target_link_libraries(lcdsim_lockstep_tests PUBLIC lcdsim_model)

lcdsim_test_program(lockstep_test LIBRARIES lcdsim_lockstep_tests lcdsim_chip_rig)
lcdsim_test(lockstep COMMAND lockstep_test)
