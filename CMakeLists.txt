cmake_minimum_required(VERSION 3.25)
project(shoplab VERSION 0.1.0 LANGUAGES C CXX)

option(SHOPLAB_TESTS "Build the tests and benchmarks" OFF)
option(SHOPLAB_FUZZ "Build the fuzzer; needs Clang" OFF)
option(SHOPLAB_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_FLAGS_SANITIZE "-Og -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS")

set(CMAKE_CXX_FLAGS_DEBUG "-g -Og -DSHOPLAB_AUDIT -D_GLIBCXX_ASSERTIONS")
set(CMAKE_CXX_FLAGS_THREADS "-g1 -O1 -fsanitize=thread")

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

# Fused multiply-adds round differently, and a search must take the same path on every processor.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
# libstdc++ 12 calls a deprecated function in its own stable_sort, and Clang lays that at our door.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
if(SHOPLAB_WERROR)
  add_compile_options(-Werror)
endif()

if(SHOPLAB_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(cmake/unity.cmake)
add_subdirectory(core)
add_subdirectory(runners)
include(cmake/install.cmake)
if(SHOPLAB_TESTS OR SHOPLAB_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(SHOPLAB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
