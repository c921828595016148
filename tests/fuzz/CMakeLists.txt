# Other builds compile the harness too, so that it is linted and cannot fall behind.
add_library(fuzz_harness OBJECT parsers.cpp)
target_link_libraries(fuzz_harness PUBLIC shoplab::core)
target_include_directories(fuzz_harness PRIVATE ..)
if(SHOPLAB_FUZZ)
  add_executable(fuzz_parsers)
  target_link_libraries(fuzz_parsers PRIVATE fuzz_harness -fsanitize=fuzzer)
endif()
