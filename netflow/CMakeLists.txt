lotflow_library(netflow dual_simplex.cpp)
