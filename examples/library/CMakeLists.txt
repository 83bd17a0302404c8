cmake_minimum_required(VERSION 3.22)
project(shoebox_example CXX)

# Uses an installed Shoebox, or with -DSHOEBOX_GIT=URL fetches one and builds it too.
if(SHOEBOX_GIT)
  include(FetchContent)
  FetchContent_Declare(shoebox GIT_REPOSITORY "${SHOEBOX_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(shoebox)
else()
  find_package(shoebox 1 REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE shoebox::shoebox)
