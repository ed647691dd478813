#pragma once

#include <filesystem>
#include <optional>

#include "lotflow/solve.hpp"

namespace lotflow::apps {

enum class Exit { done = 0, failure = 1, bad_input = 2, no_valid_plan = 3 };

struct SolveRequest {
  std::filesystem::path instance;
  std::optional<std::filesystem::path> output;
  SolveOptions options;
  bool quiet = false;
};

struct CheckRequest {
  std::filesystem::path instance;
  std::filesystem::path plan;
};

// These throw InputError on bad input.
Exit run_solve(SolveRequest request);
Exit run_check(const CheckRequest& request);

}  // namespace lotflow::apps
