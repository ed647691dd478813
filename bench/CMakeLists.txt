find_path(LEMON_INCLUDE_DIR lemon/network_simplex.h REQUIRED)
find_library(LEMON_LIBRARY lemon REQUIRED)

lotflow_library(peers lemon_flow.cpp peer_pricer.cpp)
target_include_directories(lotflow_peers SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
target_link_libraries(lotflow_peers PUBLIC lotflow::search PRIVATE ${LEMON_LIBRARY})

if(LOTFLOW_BUILD_BENCH)
  add_executable(lotflow-bench main.cpp speed.cpp)
  lotflow_configure(lotflow-bench)
  target_link_libraries(lotflow-bench PRIVATE lotflow::peers CLI11::CLI11 fmt::fmt)
endif()
