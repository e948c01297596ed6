if(LCDSIM_SANITIZE)
  return() # these run outside tools only
endif()

# package_test(name script argument...)
function(package_test name script)
  lcdsim_test(${name} LABELS tools COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${lcdsim_SOURCE_DIR} ${ARGN})
endfunction()

package_test(package.dependencies need_test.sh)

package_test(hdl.fusesoc_core core_file_test.sh ${lcdsim_VERSION})
package_test(hdl.example_verilator hdl_test.sh verilator ${LCDSIM_VERILATOR})
package_test(hdl.monitor hdl_test.sh monitor ${LCDSIM_VERILATOR})
lcdsim_find_tools(found hdl.example_icarus iverilog vvp)
if(found)
  package_test(hdl.example_icarus hdl_test.sh icarus ${LCDSIM_IVERILOG} ${LCDSIM_VVP})
  package_test(hdl.monitor_parameters hdl_test.sh parameters ${LCDSIM_IVERILOG})
endif()
