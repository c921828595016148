find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

set(commit ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
add_custom_target(shoplab_commit BYPRODUCTS ${commit}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${commit} -P ${PROJECT_SOURCE_DIR}/cmake/commit.cmake)

# All but main() is a library, for programs that add algorithms.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(shoplab_cli STATIC ${sources} ${commit})
add_dependencies(shoplab_cli shoplab_commit)
unite_by_folder(shoplab_cli ${sources})
target_link_libraries(shoplab_cli PUBLIC shoplab::core PRIVATE Boost::program_options)

add_executable(shoplab main.cpp)
target_link_libraries(shoplab PRIVATE shoplab_cli)

# For scripts/bundle.sh. It needs the static C library, so it is built only on demand.
add_executable(launcher EXCLUDE_FROM_ALL bundle/launcher.cpp)
target_link_options(launcher PRIVATE -static)
