find_package(benchmark REQUIRED)
add_executable(shoebox_benchmarks codecs.cpp)
target_include_directories(shoebox_benchmarks PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(shoebox_benchmarks PRIVATE shoebox benchmark::benchmark_main)
