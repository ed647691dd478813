lotflow_library(report plan_text.cpp)
target_link_libraries(lotflow_report PUBLIC lotflow::core PRIVATE fmt::fmt)

add_executable(lotflow main.cpp check_command.cpp solve_command.cpp interrupts.cpp progress_line.cpp)
lotflow_configure(lotflow)
target_compile_definitions(lotflow PRIVATE LOTFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(lotflow PRIVATE lotflow::report lotflow::search CLI11::CLI11 fmt::fmt Threads::Threads)
