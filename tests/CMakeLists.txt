find_package(doctest REQUIRED)

add_library(test_support STATIC support/main.cpp support/support.cpp)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support
  PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PRIVATE SHOPLAB_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC shoplab::core doctest::doctest)

# Each file is one CTest test. It counts as skipped if a case in it lacked data or a program, and none failed.
function(add_test_program name label)
  add_executable(${name} ${ARGN})
  unite_by_folder(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_support)
  # Test code need not be fast, and builds in half the time this way.
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  foreach(file IN LISTS ARGN)
    if(file MATCHES "(.*)_test\\.cpp$")
      add_test(NAME ${CMAKE_MATCH_1} COMMAND ${name} --source-file=*/tests/${file})
      set_tests_properties(${CMAKE_MATCH_1} PROPERTIES LABELS ${label} SKIP_RETURN_CODE 77 TIMEOUT 600
                           FAIL_REGULAR_EXPRESSION "test cases: +0 ")
    endif()
  endforeach()
endfunction()

file(GLOB_RECURSE core_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(FILTER core_sources EXCLUDE REGEX "^(support|end_to_end|benchmarks|fuzz)/")
add_test_program(core_tests core ${core_sources})

file(GLOB end_to_end_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS end_to_end/*.cpp)
add_test_program(end_to_end_tests end_to_end ${end_to_end_sources})
target_compile_definitions(end_to_end_tests PRIVATE SHOPLAB_PROGRAM="$<TARGET_FILE:shoplab>"
                           SHOPLAB_BUILD="${PROJECT_BINARY_DIR}")
add_library(lone_node MODULE support/lone_node.cpp)
target_compile_definitions(end_to_end_tests PRIVATE SHOPLAB_LONE_NODE="$<TARGET_FILE:lone_node>")
add_dependencies(end_to_end_tests shoplab lone_node)

find_package(benchmark REQUIRED)
file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cpp)
add_executable(benchmarks ${benchmark_sources})
unite_by_folder(benchmarks ${benchmark_sources})
target_link_libraries(benchmarks PRIVATE shoplab::core benchmark::benchmark)
