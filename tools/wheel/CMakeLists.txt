# The wheel's contents. build.py configures this in place of the top folder, against an installation of unitshop, so
# that only the binding is left to compile.
cmake_minimum_required(VERSION 3.21)
project(unitshop-wheel LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(unitshop REQUIRED PATHS ${UNITSHOP_PREFIX} NO_DEFAULT_PATH)
add_subdirectory(../../src/python binding)

# The programs stay inside the package, near the libraries that they share with the binding. A launcher stands for each.
foreach(program unitshop unitshop-verify)
  install(PROGRAMS ${UNITSHOP_PREFIX}/bin/${program} DESTINATION unitshop/bin)
  install(PROGRAMS launcher.py RENAME ${program} DESTINATION ${SKBUILD_SCRIPTS_DIR})
endforeach()
install(DIRECTORY ${UNITSHOP_LICENCES}/ DESTINATION ${SKBUILD_METADATA_DIR}/licenses)
