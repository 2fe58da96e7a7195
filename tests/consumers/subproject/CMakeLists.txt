# A project that builds unitshop from a git repository.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(unitshop GIT_REPOSITORY ${UNITSHOP_URL} GIT_TAG main)
FetchContent_MakeAvailable(unitshop)

add_executable(solves ../solves.cpp)
target_link_libraries(solves PRIVATE unitshop::unitshop)
add_executable(checks ../checks.cpp)
target_link_libraries(checks PRIVATE unitshop::check)
