find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(shoplab ${sources})
unite_by_folder(shoplab ${sources})
target_link_libraries(shoplab PRIVATE shoplab::core Boost::program_options)
install(TARGETS shoplab)
