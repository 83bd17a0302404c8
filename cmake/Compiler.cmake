# The flags that every target of this project is built with.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# A short command's time goes into paging the program in, so small code is fast code. The codecs are the exception.
string(REPLACE "-O3" "-Os" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# Leaving out the fields that have defaults is how this code names arguments.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
add_compile_options(-ffunction-sections -fdata-sections "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 and 13 raise these falsely inside std::string and std::vector (GCC bugs 105329 and 107852).
  add_compile_options(-Wno-restrict -Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread)
endif()
# Fused multiplication would round a flux clock's sums differently from one processor to the next.
add_compile_options(-ffp-contract=off)
if(SHOEBOX_WERROR)
  add_compile_options(-Werror)
endif()

if(SHOEBOX_SANITIZE OR SHOEBOX_FUZZ)
  set(SHOEBOX_STATIC OFF)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(SHOEBOX_FUZZ)
  # Tracing every comparison would take most of the time, in loops over sectors and bits.
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()
if(EMSCRIPTEN)
  add_compile_options(-fexceptions)
endif()
if(WIN32)
  add_compile_definitions(_WIN32_WINNT=0x0601 NOMINMAX NOGDI LIBARCHIVE_STATIC LZMA_API_STATIC)
  add_link_options(-static -Wl,--stack,8388608 -Wl,--no-insert-timestamp)
endif()

# Puts the code that short commands run side by side, where the linker can.
function(shoebox_gather_hot_code target)
  set(script "${PROJECT_SOURCE_DIR}/cmake/hot-code.ld")
  include(CheckLinkerFlag)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    check_linker_flag(CXX "-static;-T${script}" SHOEBOX_TAKES_HOT_CODE)
  endif()
  if(SHOEBOX_TAKES_HOT_CODE)
    target_link_options(${target} PRIVATE "-T${script}" -Wl,-Map=shoebox.map)
    set_target_properties(${target} PROPERTIES LINK_DEPENDS "${script}")
  endif()
endfunction()
