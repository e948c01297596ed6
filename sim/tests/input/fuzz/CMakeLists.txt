# Only the tree that `make fuzz` configures has libFuzzer. Elsewhere these targets are never built.
add_executable(fuzz_seeds EXCLUDE_FROM_ALL seeds.cpp)
lcdsim_own_code(fuzz_seeds)
target_link_libraries(fuzz_seeds PRIVATE lcdsim_capture_support)
add_custom_target(fuzzers DEPENDS fuzz_seeds)

function(lcdsim_fuzzer name source)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${source})
  lcdsim_own_code(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE lcdsim_capture_support)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

lcdsim_fuzzer(vcd text.cpp)
lcdsim_fuzzer(csv text.cpp)
lcdsim_fuzzer(zipped zipped.cpp)
lcdsim_fuzzer(traffic traffic.cpp)
