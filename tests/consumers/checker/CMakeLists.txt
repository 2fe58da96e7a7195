# A project that uses the installed checker alone, and so needs no Clp.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

find_package(unitshop REQUIRED COMPONENTS check)

add_executable(checks ../checks.cpp)
target_link_libraries(checks PRIVATE unitshop::check)
