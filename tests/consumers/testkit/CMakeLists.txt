# A project that tests a scheduler of its own with the installed test kit. docs/testkit.md walks through it.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

find_package(unitshop 1.1 REQUIRED COMPONENTS testkit)

foreach(program one_call property)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE unitshop::testkit)
endforeach()

if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  add_executable(fuzzer fuzzer.cpp)
  target_link_libraries(fuzzer PRIVATE unitshop::testkit)
  target_compile_options(fuzzer PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
