# libzip's own CMake package insists on its command-line tools, so the library is found by name.
find_library(LCDSIM_LIBZIP zip REQUIRED)
find_path(LCDSIM_LIBZIP_INCLUDE zip.h REQUIRED)

add_library(lcdsim_input STATIC
  # bytes and text
  archive.cpp file.cpp strings.cpp text_reader.cpp units.cpp
  # formats
  csv.cpp csv_layout.cpp trace.cpp vcd.cpp zipped.cpp
  # the wiring, from names
  named_wiring.cpp names.cpp wiring.cpp
  # the wiring, from traffic
  backpack_search.cpp guess.cpp judge.cpp strobe_log.cpp traffic_model.cpp
  # the bus
  capture.cpp connection.cpp i2c.cpp sample_period.cpp)
lcdsim_own_code(lcdsim_input)
target_include_directories(lcdsim_input SYSTEM PRIVATE ${LCDSIM_LIBZIP_INCLUDE})
target_link_libraries(lcdsim_input PUBLIC lcdsim_printable PRIVATE fmt::fmt ${LCDSIM_LIBZIP})
