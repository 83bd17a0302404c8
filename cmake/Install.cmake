# `cmake --install` and the Debian package.
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/shoebox")
install(TARGETS shoebox_library EXPORT shoebox)
install(DIRECTORY include/shoebox TYPE INCLUDE)
install(EXPORT shoebox NAMESPACE shoebox:: FILE shoeboxTargets.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(shoeboxConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/shoeboxConfig.cmake "${PROJECT_BINARY_DIR}/shoeboxConfigVersion.cmake" DESTINATION "${package_folder}")

if(NOT SHOEBOX_PROGRAM)
  return()
endif()
install(TARGETS shoebox_program)

# Installs what a command prints.
function(shoebox_install_output name destination)
  set(made "${PROJECT_BINARY_DIR}/generated/${name}")
  install(CODE "file(MAKE_DIRECTORY \"${PROJECT_BINARY_DIR}/generated\")
                execute_process(COMMAND ${ARGN} OUTPUT_FILE \"${made}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES "${made}" DESTINATION "${destination}")
endfunction()

set(program "\"$<TARGET_FILE:shoebox_program>\"")
shoebox_install_output(shoebox.1 "${CMAKE_INSTALL_MANDIR}/man1" "${program} manual man")
shoebox_install_output(shoebox "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" "${program} completions bash")
shoebox_install_output(_shoebox "${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions" "${program} completions zsh")
shoebox_install_output(shoebox.fish "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d" "${program} completions fish")

set(linked_in "libcli11-dev libfmt-dev nlohmann-json3-dev")
if(SHOEBOX_STATIC)
  string(APPEND linked_in " libarchive-dev libsqlite3-dev nettle-dev zlib1g-dev libbz2-dev liblzma-dev libzstd-dev"
         " liblz4-dev libc6-dev libstdc++6")
endif()
shoebox_install_output(copyright "${CMAKE_INSTALL_DOCDIR}" "\"${PROJECT_SOURCE_DIR}/scripts/licences\" ${linked_in}")
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DOCDIR}")

set(CPACK_PACKAGE_CONTACT "The Shoebox authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It has the program, the C++ library, its headers and its CMake package.")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libarchive-dev, nettle-dev, pkg-config")
if(NOT SHOEBOX_STATIC)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
