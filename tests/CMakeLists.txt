find_package(GTest REQUIRED)

# Second opinions on the library. They use no test framework, so the fuzz targets and the campaign share them.
add_library(unitshop-second-opinions STATIC support/plain_rules.cpp support/cross_check.cpp)
target_include_directories(unitshop-second-opinions PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(unitshop-second-opinions PUBLIC unitshop-testkit fmt::fmt)

add_executable(campaign campaign/campaign.cpp)
target_link_libraries(campaign PRIVATE unitshop-second-opinions)

# Test code is compiled without optimisation, which halves the build; the time goes into the library anyway.
add_library(unitshop-test-support STATIC support/property.cpp)
target_compile_options(unitshop-test-support PUBLIC -O0)
target_compile_definitions(unitshop-test-support PUBLIC UNITSHOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           UNITSHOP_COMMAND="${PROJECT_BINARY_DIR}/unitshop")
target_link_libraries(unitshop-test-support PUBLIC unitshop-second-opinions GTest::gmock_main)

# Every test parses these, so that is done once.
target_precompile_headers(unitshop-test-support PRIVATE <gmock/gmock.h> <fmt/format.h> <unitshop/testkit.hpp>)

# Each folder that holds *_test.cpp files becomes one test program, built from all the sources in it.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" name "${folder}_test")
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE unitshop-test-support)
  target_precompile_headers(${name} REUSE_FROM unitshop-test-support)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endforeach()

# Each *_test.py is run with the command as its argument.
find_program(UNITSHOP_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "[/.]" "_" name ${script})
  add_test(NAME ${name} COMMAND ${UNITSHOP_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${PROJECT_BINARY_DIR}/unitshop)
endforeach()

# A program written against each release still builds, and prints what it printed then.
file(GLOB releases CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/compatibility compatibility/*/program.cpp)
list(TRANSFORM releases REPLACE "/.*" "")
foreach(release IN LISTS releases)
  add_executable(program_${release} compatibility/${release}/program.cpp)
  target_compile_options(program_${release} PRIVATE -O0)
  target_link_libraries(program_${release} PRIVATE unitshop::unitshop)
  add_test(NAME program_${release} COMMAND sh -c "\"$0\" | diff \"$1\" -" $<TARGET_FILE:program_${release}>
                                           ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/${release}/program.txt)
endforeach()

add_subdirectory(${PROJECT_SOURCE_DIR}/tools/mutants ${PROJECT_BINARY_DIR}/tools/mutants)
