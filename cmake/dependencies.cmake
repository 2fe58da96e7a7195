# What the libraries link. The installed CMake package includes this file too, so nothing here is required: the build
# and the package each ask for what their parts need. unitshop_missing_PART lists what is missing for a part.
find_package(PkgConfig QUIET)
find_package(Threads QUIET)
find_package(Iconv QUIET)
find_package(fmt 9 QUIET)
find_package(rapidcheck QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(UNITSHOP_GMP QUIET IMPORTED_TARGET GLOBAL gmpxx)
  pkg_check_modules(UNITSHOP_MPFR QUIET IMPORTED_TARGET GLOBAL mpfr)
  pkg_check_modules(UNITSHOP_CLP QUIET IMPORTED_TARGET GLOBAL clp coinutils)
  pkg_check_modules(UNITSHOP_ZIP QUIET IMPORTED_TARGET GLOBAL libzip)
  pkg_check_modules(UNITSHOP_PUGIXML QUIET IMPORTED_TARGET GLOBAL pugixml)
endif()

# unitshop_needs(PART FOUND NAME) adds NAME to what is missing for PART, unless the variable FOUND is true.
macro(unitshop_needs part found name)
  if(NOT ${found})
    list(APPEND unitshop_missing_${part} "${name}")
  endif()
endmacro()

set(unitshop_missing_check "")
unitshop_needs(check PKG_CONFIG_FOUND "pkg-config")
unitshop_needs(check UNITSHOP_GMP_FOUND "GMP")
unitshop_needs(check UNITSHOP_MPFR_FOUND "MPFR")
unitshop_needs(check fmt_FOUND "fmt 9")

set(unitshop_missing_unitshop "${unitshop_missing_check}")
unitshop_needs(unitshop UNITSHOP_CLP_FOUND "Clp")
unitshop_needs(unitshop UNITSHOP_ZIP_FOUND "libzip")
unitshop_needs(unitshop UNITSHOP_PUGIXML_FOUND "pugixml")
unitshop_needs(unitshop Iconv_FOUND "iconv")
unitshop_needs(unitshop Threads_FOUND "threads")

set(unitshop_missing_testkit "${unitshop_missing_unitshop}")
unitshop_needs(testkit rapidcheck_FOUND "RapidCheck")
