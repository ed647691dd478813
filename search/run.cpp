#include "search/run.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <future>
#include <utility>

#include "lotflow/check.hpp"

namespace lotflow::search {

Run::Run(const Instance& instance, const SolveOptions& options, double time_limit)
    : instance_(&instance),
      options_(&options),
      started_(options.started.value_or(std::chrono::steady_clock::now())),
      time_limit_(time_limit),
      max_candidates_(options.max_candidates.value_or(unlimited)),
      threads_(std::min(options.threads.value_or(std::numeric_limits<int>::max()),
                        tbb::info::default_concurrency())),
      board_(std::make_shared<Scoreboard>(options)) {}

Run Run::until(double seconds) const {
  Run part = *this;
  part.time_limit_ = std::min(time_limit_, seconds);
  return part;
}

Run Run::on_threads(int threads) const {
  Run part = *this;
  part.threads_ = std::clamp(threads, 1, threads_);
  return part;
}

Run Run::with_candidates(std::uint64_t candidates) const {
  Run part = *this;
  part.max_candidates_ = std::min(max_candidates_, candidates);
  return part;
}

void Run::side_by_side(double share, const Job& aside, const Job& main) const {
  const auto work = [](const Job& job, Run part) {
    try {
      job(part);
    } catch (...) {
      part.failure_.request_stop();
      throw;
    }
  };
  if (threads_ == 1) {
    work(aside, for_share(share));
    return work(main, *this);
  }
  // A thread of its own, since TBB may run two tasks one after the other.
  auto other = std::async(std::launch::async, work, std::cref(aside), on_threads(1));
  work(main, on_threads(threads_ - 1));
  other.get();
}

Attempt search_beside_bound(const Run& run, const Solver& solver, double share, const Run::Job& bound) {
  constexpr double trial_share = 0.05;
  constexpr double most_trial_seconds = 3;
  Attempt best;
  if (run.threads() == 1) {
    // A second try at the same candidates would only repeat the first.
    const bool is_whole = run.counts_candidates() && !run.options().gap;
    Run first = is_whole ? run.for_share(1 - share)
                         : run.for_share(trial_share).until(run.seconds() + most_trial_seconds);
    best = solver(first);
    if (is_whole) {
      Run rest = run;
      bound(rest);
      return best;
    }
  }
  run.side_by_side(share, bound, [&](Run& part) {
    if (!best.lines.empty() && part.is_over()) return;
    Attempt trial = std::exchange(best, solver(part));
    keep_better(run.instance(), best, std::move(trial));
  });
  return best;
}

double valid_cost(const Instance& instance, const std::vector<LinePlan>& lines) {
  if (lines.empty()) return never;
  const CheckReport report = check_lots(instance, lines);
  return report.valid() ? report.cost.total() : never;
}

void keep_better(const Instance& instance, Attempt& best, Attempt other) {
  best.stats += other.stats;
  if (best.lines.empty() || valid_cost(instance, other.lines) < valid_cost(instance, best.lines))
    best.lines = std::move(other.lines);
}

SearchStats& operator+=(SearchStats& total, const SearchStats& more) {
  total.candidates += more.candidates;
  total.refused_by_rules += more.refused_by_rules;
  total.refused_by_prices += more.refused_by_prices;
  total.refused_by_simplex += more.refused_by_simplex;
  total.accepted += more.accepted;
  total.pivots += more.pivots;
  total.restarts += more.restarts;
  total.nodes += more.nodes;
  return total;
}

}  // namespace lotflow::search
