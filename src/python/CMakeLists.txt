# The module unitshop._core. scikit-build-core builds it, as pyproject.toml says; no other build needs Python.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE ..) # For generate/recipe.hpp and cli/ending_signals.hpp alone.
target_link_libraries(_core PRIVATE unitshop::unitshop Threads::Threads)
# The module exports its entry point alone, so it cannot clash with another copy of the library in the process.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
get_target_property(runtime _core LINK_LIBRARIES)
list(FILTER runtime INCLUDE REGEX "^nanobind")
set_target_properties(${runtime} PROPERTIES COMPILE_OPTIONS "-w;-fno-strict-aliasing;-ffunction-sections" UNITY_BUILD OFF)
install(TARGETS _core LIBRARY DESTINATION unitshop)
