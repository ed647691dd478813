target_compile_options(lotflow_core PRIVATE -fsanitize=fuzzer-no-link)
add_executable(lotflow-fuzz fuzzer.cpp)
lotflow_configure(lotflow-fuzz)
target_link_libraries(lotflow-fuzz PRIVATE lotflow::core -fsanitize=fuzzer)
