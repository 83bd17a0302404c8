# Header-only libraries serve the portable layers; the rest serve `host`, `catalog` and the program.

# Shows the compiler one library's headers and nothing else of the system's, which a cross build could not use.
function(shoebox_borrow_headers folder header)
  find_path(SHOEBOX_${folder}_INCLUDE "${folder}/${header}" REQUIRED NO_CMAKE_FIND_ROOT_PATH
            PATHS /usr/include /usr/local/include)
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/borrowed")
  file(CREATE_LINK "${SHOEBOX_${folder}_INCLUDE}/${folder}" "${PROJECT_BINARY_DIR}/borrowed/${folder}" SYMBOLIC)
endfunction()

shoebox_borrow_headers(fmt core.h)
shoebox_borrow_headers(nlohmann json.hpp)
include_directories(SYSTEM "${PROJECT_BINARY_DIR}/borrowed")

if(EMSCRIPTEN)
  return()
endif()

find_package(Threads REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)

if(SHOEBOX_PROGRAM)
  shoebox_borrow_headers(CLI App.hpp)
  find_package(SQLite3 REQUIRED)
endif()

# What a static link needs behind libarchive. Its XML and ACL code is never referenced, so neither is pulled in.
set(SHOEBOX_STATIC_LIBRARIES archive sqlite3 nettle lzma bz2 zstd z)
if(WIN32)
  link_directories(${Nettle_LIBRARY_DIRS})
else()
  list(APPEND SHOEBOX_STATIC_LIBRARIES lz4)
endif()
