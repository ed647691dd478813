#pragma once

#include <functional>
#include <stop_token>

#include "lotflow/solve.hpp"

namespace lotflow::test {

// Asks the run to stop at the first progress report that `is_enough` accepts. It sees the later ones too.
inline Plan solve_until(const Instance& instance, SolveOptions options,
                        const std::function<bool(const Progress&)>& is_enough) {
  std::stop_source source;
  options.stop = source.get_token();
  options.on_progress = [&](const Progress& progress) {
    if (is_enough(progress)) source.request_stop();
  };
  return solve(instance, options);
}

}  // namespace lotflow::test
