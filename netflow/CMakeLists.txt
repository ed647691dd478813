lotflow_library(netflow dual_simplex.cpp)
set_target_properties(lotflow_netflow PROPERTIES UNITY_BUILD OFF)  # a single file
