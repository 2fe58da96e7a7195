# cmake --install, the CMake package, the pkg-config file and the Debian package.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/unitshop)
set(own_folder "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")
set_target_properties(unitshop PROPERTIES INSTALL_RPATH "${own_folder}")
# Each library is exported apart, so that a project can do without the dependencies of the others.
install(TARGETS unitshop-check EXPORT check-targets)
install(TARGETS unitshop EXPORT unitshop-targets)
install(EXPORT check-targets NAMESPACE unitshop:: DESTINATION ${package_dir})
install(EXPORT unitshop-targets NAMESPACE unitshop:: DESTINATION ${package_dir})
install(DIRECTORY include/unitshop TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
if(TARGET unitshop-command)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(unitshop-command PROPERTIES INSTALL_RPATH "${own_folder}/${to_libraries}")
  endif()
  install(TARGETS unitshop-command)
endif()

# proofs/build makes the extracted checker, perhaps after configuring, so it is looked for when installing.
install(PROGRAMS ${PROJECT_BINARY_DIR}/proofs/unitshop-verify TYPE BIN OPTIONAL)

write_basic_package_version_file(unitshop-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/unitshop-config.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/unitshop-config-version.cmake
        DESTINATION ${package_dir})

# The pkg-config file finds everything from its own place, so an installation can be moved.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(NOT BUILD_SHARED_LIBS)
  set(static_requirements "mpfr fmt clp coinutils libzip pugixml")
endif()
configure_file(cmake/unitshop.pc.in unitshop.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/unitshop.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET unitshop-testkit)
  # ./run builds the command alone, so what else an installation needs is built now.
  install(CODE "if(NOT EXISTS \"$<TARGET_FILE:unitshop-testkit>\")
    execute_process(COMMAND \"${CMAKE_COMMAND}\" --build \"${CMAKE_BINARY_DIR}\" --target unitshop-testkit)
  endif()")
  install(TARGETS unitshop-testkit EXPORT testkit-targets)
  install(EXPORT testkit-targets NAMESPACE unitshop:: DESTINATION ${package_dir})
  configure_file(cmake/unitshop-testkit.pc.in unitshop-testkit.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/unitshop-testkit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The unitshop maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "pkgconf, libgmp-dev, libmpfr-dev, libfmt-dev, coinor-libclp-dev, zlib1g-dev, libzip-dev, libpugixml-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "librapidcheck-dev")
  set(CPACK_INSTALL_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/build_verifier.cmake)
  set(CPACK_UNITSHOP_BUILD_FOLDER ${PROJECT_BINARY_DIR})
  include(CPack)
endif()
