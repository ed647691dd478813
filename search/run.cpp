#include "search/run.hpp"

#include <tbb/info.h>

#include <algorithm>

namespace lotflow::search {

Run::Run(const Instance& instance, const SolveOptions& options, double time_limit)
    : instance_(instance),
      options_(options),
      started_(options.started.value_or(std::chrono::steady_clock::now())),
      time_limit_(time_limit),
      threads_(std::min(options.threads.value_or(std::numeric_limits<int>::max()),
                        tbb::info::default_concurrency())) {}

void Run::report(std::uint64_t more_candidates, std::optional<double> feasible_cost) {
  if (!options_.on_progress) return;
  constexpr double quiet_seconds = 0.02;
  const std::lock_guard lock(progress_mutex_);
  const bool improves = feasible_cost && *feasible_cost < progress_.best_cost.value_or(never);
  progress_.candidates += more_candidates;
  if (improves) progress_.best_cost = feasible_cost;
  const double now = seconds();
  if (!improves && progress_.seconds > 0 && now < progress_.seconds + quiet_seconds) return;
  progress_.seconds = now;
  options_.on_progress(progress_);
}

}  // namespace lotflow::search
