#include <iostream>
#include <lotflow/io.hpp>
#include <lotflow/solve.hpp>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    lotflow::SolveOptions options;
    options.max_candidates = 20'000;
    const lotflow::Plan plan = lotflow::solve(lotflow::read_instance(argv[1]), options);
    std::cout << lotflow::to_string(plan.status) << ", cost " << plan.cost.value_or(0) << '\n';
    return plan.cost ? 0 : 3;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
