# Provides each of these targets whose dependencies are at hand. The components, which have the same names, say which
# must be. Without components that is `unitshop`.
#
#   unitshop::check      the checker alone     needs GMP, MPFR and fmt
#   unitshop::unitshop   the whole library     also needs Clp, libzip and pugixml
#   unitshop::testkit    the test kit          also needs RapidCheck
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

foreach(unitshop_part check unitshop testkit)
  set(unitshop_targets ${CMAKE_CURRENT_LIST_DIR}/${unitshop_part}-targets.cmake)
  if(NOT EXISTS ${unitshop_targets})
    list(APPEND unitshop_missing_${unitshop_part} "an installation of unitshop that was built with it")
  endif()
  set(unitshop_${unitshop_part}_FOUND FALSE)
  if(NOT unitshop_missing_${unitshop_part})
    include(${unitshop_targets})
    set(unitshop_${unitshop_part}_FOUND TRUE)
  endif()
endforeach()

if(NOT unitshop_FIND_COMPONENTS)
  set(unitshop_FIND_COMPONENTS unitshop)
  set(unitshop_FIND_REQUIRED_unitshop TRUE)
endif()
foreach(unitshop_part IN LISTS unitshop_FIND_COMPONENTS)
  if(unitshop_FIND_REQUIRED_${unitshop_part} AND NOT unitshop_${unitshop_part}_FOUND)
    set(unitshop_FOUND FALSE)
    if(DEFINED unitshop_missing_${unitshop_part})
      list(JOIN unitshop_missing_${unitshop_part} ", " unitshop_missing)
      set(unitshop_NOT_FOUND_MESSAGE "unitshop::${unitshop_part} needs ${unitshop_missing}")
    else()
      set(unitshop_NOT_FOUND_MESSAGE "There is no component ${unitshop_part}; use check, unitshop or testkit")
    endif()
  endif()
endforeach()
