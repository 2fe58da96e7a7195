# What the libraries link. The installed CMake package includes this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt 9 REQUIRED)
pkg_check_modules(UNITSHOP_GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
pkg_check_modules(UNITSHOP_MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr)
pkg_check_modules(UNITSHOP_CLP REQUIRED IMPORTED_TARGET GLOBAL clp)
