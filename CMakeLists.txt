cmake_minimum_required(VERSION 3.21)
file(STRINGS include/unitshop/version.hpp version_lines REGEX "^#define UNITSHOP_VERSION_")
string(REGEX MATCHALL "[0-9]+" version "${version_lines}")
list(JOIN version . version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/unitshop/version.hpp)
project(unitshop VERSION ${version} DESCRIPTION "Exact, certified unit-time open shop scheduling" LANGUAGES CXX)

option(UNITSHOP_TESTS "Build the tests" OFF)
option(UNITSHOP_COMMAND "Build the unitshop command" ${PROJECT_IS_TOP_LEVEL})
option(UNITSHOP_STRICT "Treat warnings as errors" $ENV{UNITSHOP_STRICT})
option(UNITSHOP_SANITIZE "Build with ASan and UBSan, and build the libFuzzer targets (Clang)" OFF)
option(UNITSHOP_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
option(UNITSHOP_INSTALL "Provide install rules and packages" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
if(unitshop_missing_unitshop)
  message(FATAL_ERROR "unitshop needs these, which were not found: ${unitshop_missing_unitshop}")
elseif(UNITSHOP_TESTS AND unitshop_missing_testkit)
  message(FATAL_ERROR "The tests need these, which were not found: ${unitshop_missing_testkit}")
endif()

# libc++ has std::stop_token, which our headers use, only behind a flag until version 20.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <stop_token>\nint main() { std::stop_token token; }" UNITSHOP_HAS_STOP_TOKEN)
if(NOT UNITSHOP_HAS_STOP_TOKEN)
  set(standard_library_flag -fexperimental-library)
endif()

# Indices are ints throughout, so only their conversion to size_t is let through.
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wshadow -Wold-style-cast
                    -Wnon-virtual-dtor $<$<BOOL:${UNITSHOP_STRICT}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC 12 reports its own std::string (bug 105329).
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-subobject-linkage) # A unity build makes every source look like a header.
  add_compile_options(-Wno-dangling-pointer) # It reports a braced list in one arm of ?:. ASan finds the true cases.
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  add_compile_options(-Wno-deprecated-declarations) # Clang reports the std::stable_sort of GCC 12's library.
endif()
if(UNITSHOP_SANITIZE)
  add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
elseif(UNITSHOP_SANITIZE_THREADS)
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
endif()

# With CMAKE_UNITY_BUILD, as ./run builds, each folder of src/ is compiled as one file, and so is each method in
# src/solve/. That is several times faster. A batch size of 0 does the same for the command and each test.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Sets `variable` to the sources under the given folders of src/.
function(unitshop_sources variable)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR}/src ${source})
    string(REGEX MATCH "^(solve/[^/]+/|[^/]+/)" folder ${name})
    string(REGEX REPLACE "/$" "" folder ${folder})
    string(REPLACE "/" "_" folder ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Any minor version may add a field to a public struct, so it is part of the soname.
function(unitshop_library target name)
  unitshop_sources(sources ${ARGN})
  add_library(${target} ${sources})
  add_library(unitshop::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON UNITY_BUILD_MODE GROUP
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PUBLIC ${standard_library_flag} PRIVATE $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>
                         $<$<BOOL:${UNITSHOP_SANITIZE}>:-fsanitize=fuzzer-no-link>)
  target_include_directories(${target} PRIVATE src PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PUBLIC PkgConfig::UNITSHOP_GMP PRIVATE PkgConfig::UNITSHOP_MPFR fmt::fmt)
endfunction()

# The trusted part is a library of its own, so that it cannot call a solver.
unitshop_library(unitshop-check check number problem message clock polyhedra proof check)

unitshop_library(unitshop unitshop solve construct io gantt handouts generate linear process external verify hunt)
target_link_libraries(unitshop PUBLIC unitshop-check PRIVATE PkgConfig::UNITSHOP_CLP PkgConfig::UNITSHOP_ZIP
                      PkgConfig::UNITSHOP_PUGIXML Iconv::Iconv Threads::Threads)

# Nearly every file parses these, so that is done once.
target_precompile_headers(unitshop PRIVATE <algorithm> <filesystem> <map> <numeric> <ranges> <set> <sstream>
                          <fmt/format.h> <unitshop/check.hpp> <unitshop/solve.hpp>)

# Optimising takes two thirds of the time of a build, so a release spends less of it where no solver or checker runs.
# Only GCC is known to share a precompiled header between levels of optimisation.
function(unitshop_optimise options)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_BINARY_DIR}/CMakeFiles/unitshop.dir/Unity/unity_\\0_cxx.cxx")
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:${options}>")
endfunction()
unitshop_optimise(-Og gantt handouts hunt process verify)
# At -O1, GCC loses track of whether a std::optional has a value.
unitshop_optimise("-O1;-Wno-maybe-uninitialized" external generate linear)

# The test kit is there wherever RapidCheck is, and is static as RapidCheck is. A project that fetches unitshop builds it
# only by linking it.
if(NOT unitshop_missing_testkit)
  set(others_are_shared ${BUILD_SHARED_LIBS})
  set(BUILD_SHARED_LIBS OFF)
  unitshop_library(unitshop-testkit testkit testkit)
  set(BUILD_SHARED_LIBS ${others_are_shared})
  target_link_libraries(unitshop-testkit PUBLIC unitshop rapidcheck)
  target_compile_options(unitshop-testkit PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>) # It reports rc::Maybe.
  if(NOT UNITSHOP_INSTALL)
    set_target_properties(unitshop-testkit PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()

if(UNITSHOP_COMMAND OR UNITSHOP_TESTS)
  find_package(CLI11 2.1 REQUIRED)
  unitshop_sources(command_sources cli)
  add_executable(unitshop-command ${command_sources})
  set_target_properties(unitshop-command PROPERTIES OUTPUT_NAME unitshop)
  # The command sees its own folder and the public headers, and nothing else of src/.
  target_include_directories(unitshop-command PRIVATE src/cli)
  target_compile_definitions(unitshop-command PRIVATE UNITSHOP_VERSION="${PROJECT_VERSION}")
  target_compile_options(unitshop-command PRIVATE $<$<CONFIG:Release>:-Og>)
  target_link_libraries(unitshop-command PRIVATE unitshop CLI11::CLI11 fmt::fmt Threads::Threads)
endif()

if(SKBUILD)
  add_subdirectory(src/python)
endif()

if(UNITSHOP_INSTALL)
  include(cmake/install.cmake)
endif()

if(UNITSHOP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(fuzz)
endif()
