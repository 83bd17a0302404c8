file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(shoebox_web ${sources})
target_link_libraries(shoebox_web PRIVATE shoebox_core)
set(imports "${PROJECT_SOURCE_DIR}/web/imports.js")
set_target_properties(shoebox_web PROPERTIES OUTPUT_NAME library RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                      LINK_DEPENDS "${imports}")
# One classic script with the WebAssembly inside it, so that the page also works when opened as a file.
target_link_options(shoebox_web PRIVATE -fexceptions -sSINGLE_FILE -sMODULARIZE -sEXPORT_NAME=createShoebox
                    -sENVIRONMENT=worker -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH
                    -sEXPORTED_FUNCTIONS=_shoebox_resize,_shoebox_size,_shoebox_answer "--js-library=${imports}")
