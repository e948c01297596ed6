# Compiler settings that every target shares.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

if(LCDSIM_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1") # instrumented code is slow to optimise
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# Marks a target as the project's own code. Warnings fail the build only on request, so that a newer
# compiler cannot stop a user.
# Library headers take most of a file's time, so a target's files are compiled as one, and their private names
# must differ. -DCMAKE_UNITY_BUILD=OFF compiles them apart.
function(lcdsim_own_code target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion $<$<BOOL:${LCDSIM_WERROR}>:-Werror>
                         -Wno-sign-conversion) # in C++, GCC's -Wconversion leaves it out and Clang's does not
  target_include_directories(${target} PRIVATE ${lcdsim_SOURCE_DIR}/sim/include ${lcdsim_SOURCE_DIR}/sim/src)
endfunction()
