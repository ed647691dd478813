# A user's project. With LOTFLOW_URL it fetches lotflow from that git repository, and otherwise finds it installed.
cmake_minimum_required(VERSION 3.25)
project(planner LANGUAGES CXX)

if(LOTFLOW_URL)
  include(FetchContent)
  FetchContent_Declare(lotflow GIT_REPOSITORY ${LOTFLOW_URL} GIT_TAG ${LOTFLOW_COMMIT})
  FetchContent_MakeAvailable(lotflow)
else()
  find_package(lotflow 0.1 REQUIRED)
endif()

add_executable(planner planner.cpp)
target_link_libraries(planner PRIVATE lotflow::lotflow)
