# Gives the target shoebox::shoebox.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(LibArchive)
find_dependency(PkgConfig)
pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)
include("${CMAKE_CURRENT_LIST_DIR}/shoeboxTargets.cmake")
