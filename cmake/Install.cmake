# What `cmake --install` delivers. The target lcdsim_products builds all of it and no test.
add_custom_target(lcdsim_products)
foreach(target lcdsim lcdsim_cli)
  if(TARGET ${target})
    add_dependencies(lcdsim_products ${target})
  endif()
endforeach()
