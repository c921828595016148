cmake_minimum_required(VERSION 3.16)
project(own_algorithm LANGUAGES CXX)

find_package(shoplab REQUIRED)

add_executable(my-shoplab main.cpp)
target_link_libraries(my-shoplab PRIVATE shoplab::shoplab)
