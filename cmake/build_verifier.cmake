# cpack runs this before it gathers the files, so that no package lacks the proved checker or has a stale one.
execute_process(COMMAND ${CMAKE_CURRENT_LIST_DIR}/../proofs/build ${CPACK_UNITSHOP_BUILD_FOLDER} RESULT_VARIABLE failure)
if(failure)
  message(FATAL_ERROR "The package must hold unitshop-verify, and proofs/build could not build it")
endif()
