find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp) # Its name from version 0.8 on.
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
find_library(SQLITECPP SQLiteCpp REQUIRED)
find_library(LEMON lemon REQUIRED)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(zip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
embed_text(${PROJECT_SOURCE_DIR}/instances/taillard.csv ${generated}/taillard.csv.inc)
foreach(variant blocking flow-time lines no-wait)
  embed_text(${PROJECT_SOURCE_DIR}/instances/taillard-${variant}.csv ${generated}/taillard-${variant}.csv.inc)
endforeach()
embed_text(${CMAKE_CURRENT_SOURCE_DIR}/render/page.css ${generated}/page.css.inc)
embed_text(${CMAKE_CURRENT_SOURCE_DIR}/render/page.js ${generated}/page.js.inc)
file(READ render/page.js page_script)
string(SHA256 page_script_hash "${page_script}")
file(CONFIGURE OUTPUT ${generated}/page.js.sha256.inc CONTENT "\"@page_script_hash@\"\n" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
file(GLOB_RECURSE declarations CONFIGURE_DEPENDS folder.txt)
if(SHOPLAB_FUZZ) # These hold no parser, and are slow to instrument.
  list(FILTER sources EXCLUDE REGEX "/core/(cluster|engine|extension|render|report|store|tuning)/|/core/analysis/[^t]")
endif()
add_custom_command(
  OUTPUT ${generated}/source_digest.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${CMAKE_CURRENT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/cmake/layers.cmake
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${CMAKE_CURRENT_SOURCE_DIR} -DOUTPUT=${generated}/source_digest.cpp
          -DVERSION=${PROJECT_VERSION} -P ${PROJECT_SOURCE_DIR}/cmake/source_digest.cmake
  DEPENDS ${sources} ${declarations} ${PROJECT_SOURCE_DIR}/cmake/source_digest.cmake)

# LEMON's headers use parts of std::allocator that C++20 removed, and copy records that they have yet to fill.
set_source_files_properties(problems/group_machines/blossom.cpp PROPERTIES COMPILE_OPTIONS
  "-std=c++17;$<$<AND:$<CONFIG:Sanitize>,$<CXX_COMPILER_ID:GNU>>:-Wno-maybe-uninitialized>")

# oneTBB 2021's flow graph casts a task while it destroys it, which UBSan's check of dynamic types reports.
if(CMAKE_BUILD_TYPE STREQUAL Sanitize)
  set_source_files_properties(engine/executor.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=vptr)
endif()

add_library(shoplab_core STATIC ${sources} ${generated}/source_digest.cpp)
unite_by_folder(shoplab_core ${sources})
add_library(shoplab::core ALIAS shoplab_core)
target_include_directories(shoplab_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include PRIVATE ${generated})
target_link_libraries(shoplab_core
  PUBLIC fmt::fmt TBB::tbb Threads::Threads PkgConfig::highway
  PRIVATE Boost::headers nlohmann_json::nlohmann_json pugixml::pugixml spdlog::spdlog yaml-cpp::yaml-cpp ${LEMON}
          ${SQLITECPP} SQLite::SQLite3 PkgConfig::xxhash PkgConfig::zip)
