# Lists the files that Verilator wrote to DIR in DIR/cold.inc, if they run only once, or else in DIR/hot.inc.
file(GLOB hot RELATIVE ${DIR} ${DIR}/*.cpp)
set(cold ${hot})
set(runs_once "__(Slow|Syms)\\.cpp$")
list(FILTER hot EXCLUDE REGEX ${runs_once})
list(FILTER cold INCLUDE REGEX ${runs_once})
foreach(part hot cold)
  list(TRANSFORM ${part} REPLACE "(.+)" "#include \"\\1\"\n")
  list(JOIN ${part} "" text)
  # With this macro, newer Verilators refuse a second model in one unit.
  file(WRITE ${DIR}/${part}.inc "#undef VL_PCH_INCLUDED\n${text}")
endforeach()
