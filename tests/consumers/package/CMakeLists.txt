# A project that uses an installed unitshop.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

find_package(unitshop 1 REQUIRED)

add_executable(solves ../solves.cpp)
target_link_libraries(solves PRIVATE unitshop::unitshop)
add_executable(checks ../checks.cpp)
target_link_libraries(checks PRIVATE unitshop::check)
