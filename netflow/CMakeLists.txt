lotflow_library(netflow dual_simplex.cpp gain_basis.cpp gain_simplex.cpp)

