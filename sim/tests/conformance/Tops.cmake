# Verilates `hd44780` once for each set of parameters.

# lcdsim_tops(target BUILDS module:clk_hz:osc_hz:font... [NETLISTS file...] [ARGS verilator-argument...])
# Makes the object library `target`, which defines builds() of top/model.hpp. With NETLISTS, one for each build,
# those files stand in for the RTL.
# Verilator's headers take four times as long to compile as a model, so all models share two units: the code
# that runs in every clock, and the code that runs once and is not worth optimising.
function(lcdsim_tops target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "BUILDS;NETLISTS;ARGS")
  set(dir ${CMAKE_CURRENT_BINARY_DIR}/${target}.verilated)
  set(outputs)
  foreach(build netlist IN ZIP_LISTS arg_BUILDS arg_NETLISTS)
    string(REPLACE ":" ";" fields ${build})
    list(POP_FRONT fields module clk_hz osc_hz font)
    string(MAKE_C_IDENTIFIER V${build} class)
    if(netlist)
      set(input ${netlist})
      set(depends ${netlist})
    else()
      set(input -I${lcdsim_SOURCE_DIR}/rtl ${lcdsim_SOURCE_DIR}/rtl/hd44780.v
                "-GMODULE=\"${module}\"" -GCLK_HZ=${clk_hz} -GOSC_HZ=${osc_hz} "-GFONT=\"${font}\"")
      set(depends ${LCDSIM_RTL} ${LCDSIM_RTL_HEADERS})
    endif()
    add_custom_command(
      OUTPUT ${dir}/${class}/hot.inc ${dir}/${class}/cold.inc
      COMMAND ${CMAKE_COMMAND} -E rm -rf ${dir}/${class}
      COMMAND ${LCDSIM_VERILATOR} --cc -O3 -Wno-fatal -Wno-lint -Wno-UNOPTFLAT --quiet-exit --Mdir ${dir}/${class}
              --prefix ${class} --top-module hd44780 ${input} ${arg_ARGS}
      COMMAND ${CMAKE_COMMAND} -DDIR=${dir}/${class} -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/SplitModel.cmake
      DEPENDS ${depends} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/SplitModel.cmake
      COMMENT "Verilating ${target} ${build}"
      VERBATIM)
    list(APPEND outputs ${dir}/${class}/hot.inc ${dir}/${class}/cold.inc)
    string(APPEND hot "#include \"${class}/hot.inc\"\n")
    string(APPEND cold "#include \"${class}/cold.inc\"\n#include \"${class}/${class}.h\"\n")
    string(APPEND rows "    {\"${module}\", ${clk_hz}, ${osc_hz}, \"${font}\", VerilatedTop<${class}>::make},\n")
  endforeach()

  file(CONFIGURE OUTPUT ${dir}/hot.cpp CONTENT "${hot}")
  file(CONFIGURE OUTPUT ${dir}/cold.cpp CONTENT [[
${cold}
#include "top/verilated_model.hpp"
namespace lcdsim::test {
constexpr Build all[] = {
${rows}};
std::span<const Build> builds() { return all; }
}
]])
  add_library(${target} OBJECT ${dir}/hot.cpp ${dir}/cold.cpp ${outputs})
  set_source_files_properties(${dir}/hot.cpp PROPERTIES COMPILE_OPTIONS -O1) # -O2 costs more than it saves
  set_source_files_properties(${dir}/cold.cpp PROPERTIES COMPILE_OPTIONS -O0)
  target_compile_options(${target} PRIVATE -w -fno-sanitize=all) # generated code
  target_link_libraries(${target} PUBLIC lcdsim_top lcdsim_verilated)
endfunction()
