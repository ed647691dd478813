#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <mutex>
#include <optional>
#include <vector>

#include "lotflow/solve.hpp"
#include "search/parallel.hpp"

namespace lotflow::search {

inline constexpr double never = std::numeric_limits<double>::infinity();
inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

// What one call of solve() gives its method: the problem, the budget, threads and a way to report.
class Run {
 public:
  Run(const Instance& instance, const SolveOptions& options, double time_limit);

  const Instance& instance() const { return instance_; }
  const SolveOptions& options() const { return options_; }
  int threads() const { return threads_; }
  double time_limit() const { return time_limit_; }
  std::uint64_t max_candidates() const { return options_.max_candidates.value_or(unlimited); }

  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  }
  bool is_over(double now) const { return now >= time_limit_ || options_.stop.stop_requested(); }
  bool is_over() const { return is_over(seconds()); }

  void in_parallel(int count, const std::function<void(int)>& task) const {
    search::in_parallel(threads_, count, task);
  }

  // Thread-safe. Adds to the candidates judged so far, and tells the user now and then.
  void report(std::uint64_t more_candidates, std::optional<double> feasible_cost);

 private:
  const Instance& instance_;
  const SolveOptions& options_;
  std::chrono::steady_clock::time_point started_;
  double time_limit_;
  int threads_;
  std::mutex progress_mutex_;
  Progress progress_;
};

// A method's best attempt. solve() checks it and settles the status.
struct Attempt {
  std::vector<LinePlan> lines;
  SearchStats stats;
};

using Solver = std::function<Attempt(Run&)>;

}  // namespace lotflow::search
