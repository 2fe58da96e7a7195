# The checker with all its mutants, and its tests, as one program. tools/mutate_checker.py writes the sources and builds
# it. They define all that they replace, so the linker takes none of that from unitshop::check.
set(here ${CMAKE_CURRENT_BINARY_DIR})
set(checker number.cpp problem.cpp polyhedra.cpp check.cpp)
list(TRANSFORM checker PREPEND ${here}/tests_ OUTPUT_VARIABLE tests)
list(TRANSFORM checker PREPEND ${here}/src_)
set_source_files_properties(${checker} ${tests} PROPERTIES GENERATED ON)
set_source_files_properties(${checker} PROPERTIES COMPILE_OPTIONS -O1)

add_executable(mutants EXCLUDE_FROM_ALL ${checker} ${tests} main.cpp)
set_target_properties(mutants PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(mutants BEFORE PRIVATE ${here}/include ${here}/src)
target_compile_definitions(mutants PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(mutants PRIVATE -w -Wno-narrowing "SHELL:-include ${CMAKE_CURRENT_SOURCE_DIR}/switch.hpp")
target_link_libraries(mutants PRIVATE unitshop-test-support PkgConfig::UNITSHOP_MPFR)
