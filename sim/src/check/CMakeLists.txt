add_library(lcdsim_check STATIC
  bus_timing.cpp busy_waits.cpp cgram_text.cpp controller.cpp finding_log.cpp initialisation.cpp
  look_ahead.cpp sampling.cpp screen_advice.cpp session.cpp wording.cpp)
lcdsim_own_code(lcdsim_check)
target_link_libraries(lcdsim_check PUBLIC lcdsim_module PRIVATE fmt::fmt)
