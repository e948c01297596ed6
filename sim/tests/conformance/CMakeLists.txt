include(Tops.cmake)

add_library(lcdsim_top STATIC top/top.cpp)
lcdsim_own_code(lcdsim_top)
target_include_directories(lcdsim_top PUBLIC . .. ${lcdsim_SOURCE_DIR}/sim/include)

# Clock skipping. The idle tests take the first build and the last.
lcdsim_tops(lcdsim_skipping_tops BUILDS
  hd44780:12000000:270000:a00 fast:12000000:270000:a02 fast:12000000:125000:a00 st7066u:12000000:190001:a02
  wp1602a:12000000:410000:a02)
lcdsim_test_program(skipping_test SOURCES skipping_test.cpp
                    LIBRARIES lcdsim_skipping_tops lcdsim_module lcdsim_host fmt::fmt)
lcdsim_test(skipping-traffic LABELS tools COMMAND skipping_test --run_test=clock_skipping/random_traffic)
lcdsim_test(skipping-idle LABELS tools COMMAND skipping_test --run_test=clock_skipping/idle_*)

# Timing conformance. The tests run on whichever builds a program is linked with.
add_library(lcdsim_conformance_support STATIC tight_host.cpp report.cpp)
lcdsim_own_code(lcdsim_conformance_support)
target_compile_options(lcdsim_conformance_support PRIVATE -O1)
target_link_libraries(lcdsim_conformance_support PUBLIC lcdsim_top fmt::fmt)

add_library(lcdsim_conformance_tests OBJECT bus_test.cpp busy_test.cpp scan_test.cpp start_test.cpp)
lcdsim_own_code(lcdsim_conformance_tests)
target_compile_options(lcdsim_conformance_tests PRIVATE -O0)
target_link_libraries(lcdsim_conformance_tests PUBLIC lcdsim_conformance_support lcdsim_module lcdsim_test_main)

set(builds)
foreach(module hd44780 wp1602b wp2002a wp1602a pc2002 wc2002a hd44780-3v st7066u fast)
  foreach(osc_hz 270000 190000 350000)
    list(APPEND builds ${module}:12000000:${osc_hz}:a00)
  endforeach()
endforeach()
foreach(clk_hz 8000000 48000000 100000000)
  list(APPEND builds pc2002:${clk_hz}:270000:a00 fast:${clk_hz}:270000:a00)
endforeach()
list(APPEND builds
  # The corners of the parameters' range
  hd44780:8000000:125000:a00 hd44780:8000000:410000:a00 hd44780:100000000:125000:a00 hd44780:100000000:410000:a00
  # For ringing, which is hardest where E is looked at most often; and a ratio that does not reduce
  hd44780:24000000:270000:a00 hd44780:48000000:270000:a00 hd44780:25175000:333331:a00)
lcdsim_tops(lcdsim_conformance_tops BUILDS ${builds})

lcdsim_test_program(conformance_test LIBRARIES lcdsim_conformance_tests lcdsim_conformance_tops)
lcdsim_test(conformance LABELS tools
            COMMAND env LCDSIM_REPORT=${lcdsim_BINARY_DIR}/reports/conformance.txt $<TARGET_FILE:conformance_test>)

foreach(tool verilator iverilog yosys)
  lcdsim_find_tools(found elaboration-${tool} python3 ${tool})
  string(TOUPPER LCDSIM_${tool} program)
  if(found)
    lcdsim_test(elaboration-${tool} LABELS tools
                COMMAND ${LCDSIM_PYTHON3} ${CMAKE_CURRENT_SOURCE_DIR}/elaboration_test.py ${tool} ${${program}}
                        ${lcdsim_SOURCE_DIR}/rtl)
  endif()
endforeach()

# The instruction table and the font on the iCE40 netlist of the default build, with yosys's models of the cells.
lcdsim_find_tools(found netlist yosys)
if(found)
  file(REAL_PATH ${LCDSIM_YOSYS} yosys)
  cmake_path(GET yosys PARENT_PATH yosys_bin)
  set(netlist ${CMAKE_CURRENT_BINARY_DIR}/netlist.v)
  list(TRANSFORM LCDSIM_RTL REPLACE ".*/" "" OUTPUT_VARIABLE files)
  list(JOIN files " " files)
  add_custom_command(
    OUTPUT ${netlist}
    COMMAND ${LCDSIM_YOSYS} -q -p "read_verilog -defer ${files}" -p "synth_ice40 -top hd44780" -p splitnets
            -p "write_verilog -noattr \"${netlist}\""
    WORKING_DIRECTORY ${lcdsim_SOURCE_DIR}/rtl
    DEPENDS ${LCDSIM_RTL} ${LCDSIM_RTL_HEADERS}
    COMMENT "Synthesizing the iCE40 netlist"
    VERBATIM)
  lcdsim_tops(lcdsim_netlist_tops BUILDS hd44780:12000000:270000:a00 NETLISTS ${netlist}
              ARGS -DNO_ICE40_DEFAULT_ASSIGNMENTS --timescale 1ps/1ps --no-timing
                   -v ${yosys_bin}/../share/yosys/ice40/cells_sim.v)
  lcdsim_test_program(netlist_test LIBRARIES lcdsim_core_tests lcdsim_netlist_tops)
  lcdsim_test(netlist LABELS tools
              COMMAND netlist_test --run_test=instructions:characters/every_rom_glyph_leaves_the_pins)
endif()
