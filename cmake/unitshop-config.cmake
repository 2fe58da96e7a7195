# Provides unitshop::unitshop (everything) and unitshop::check (the checker alone).
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/unitshop-targets.cmake)
