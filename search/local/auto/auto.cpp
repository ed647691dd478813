#include "search/local/auto/auto.hpp"

#include <algorithm>

#include "search/assumptions.hpp"
#include "search/discrete/discrete.hpp"
#include "search/local/auto/layout.hpp"
#include "search/local/auto/population.hpp"
#include "search/local/lots.hpp"
#include "search/replan/start.hpp"

namespace lotflow::search {
namespace {

// The restarts advance side by side, in epochs, so that they are equally far whenever the budget ends.
class AutoSearch {
 public:
  AutoSearch(Run& run, const AutoSettings& settings, const std::vector<LinePlan>& start)
      : run_(run),
        context_(run.instance(), settings, run.options(), start),
        layout_(choose_layout(run, context_.tables, settings)),
        population_(context_, run, layout_.restarts, layout_.team_size),
        begin_(run.seconds()) {}

  Attempt solve() {
    for (int epoch = 0; epoch < layout_.epochs && !run_.is_over(); ++epoch) {
      population_.regroup(static_cast<double>(epoch) / layout_.epochs);
      run_.in_parallel(size(), [&](int index) { advance(index, (epoch + 1.0) / layout_.epochs); });
    }
    SearchStats stats;
    Walk* best = &population_[0].walk();
    for (int index = 0; index < size(); ++index) {
      Walk& walk = population_[index].walk();
      stats += walk.stats();
      if (walk.best().beats(best->best())) best = &walk;
    }
    stats.restarts = population_.teams();
    return {final_lots(run_.instance(), best->evaluator(), best->best().sequences), stats};
  }

 private:
  int size() const { return population_.size(); }

  // The share of the budget that is spent. The clock must not sway a run that its candidates will end, so
  // with both limits it counts only once it is well ahead.
  double progress(std::uint64_t candidates, std::uint64_t quota, double now) const {
    const double by_time = (now - begin_) / (run_.time_limit() - begin_);
    if (!run_.counts_candidates()) return by_time;
    constexpr double grace = 0.25;
    return std::max(static_cast<double>(candidates) / static_cast<double>(quota),
                    (by_time - grace) / (1 - grace));
  }

  // Runs one restart until `share` of the budget is spent, or its turn on a thread is over.
  void advance(int index, double share) {
    if (run_.is_over()) return;
    population_.prepare(index);
    Annealer& annealer = population_[index];
    const Walk& walk = annealer.walk();
    const std::uint64_t total = run_.max_candidates();
    const std::uint64_t quota = total / size() + (index < static_cast<int>(total % size()) ? 1 : 0);
    const std::uint64_t target =
        share < 1 ? static_cast<std::uint64_t>(share * static_cast<double>(quota)) : quota;

    double now = run_.seconds();
    const double epoch_end = begin_ + share * (run_.time_limit() - begin_);
    const int turns_left = (size() - 1) / run_.threads() - index / run_.threads() + 1;
    const double turn_end = run_.counts_candidates() ? never : now + (epoch_end - now) / turns_left;
    for (; walk.candidates() < target && !walk.is_finished() && now < turn_end && !run_.is_over(now);
         now = run_.seconds()) {
      const std::uint64_t before = walk.candidates();
      annealer.advance(progress(before, quota, now), std::min(candidates_per_stride, target - before));
      run_.report(walk.candidates() - before, walk.best().feasible_cost());
    }
  }

  Run& run_;
  AutoContext context_;
  Layout layout_;
  Population population_;
  double begin_;  // when the restarts were ready
};

// Cooling fills any budget, so a search that may stop at a gap tries short budgets first.
Attempt anneal(Run& run, const AutoSettings& settings) {
  if (run.instance().is_discrete()) return solve_by_beams(run);
  constexpr double first_round = 0.05;  // seconds
  constexpr double growth = 4;
  const SolveOptions& options = run.options();
  const std::vector<LinePlan> start =
      options.start ? start_lots(run.instance(), *options.start) : std::vector<LinePlan>();
  Attempt best;
  for (double seconds = first_round;
       options.gap && !run.counts_candidates() && growth * seconds < run.seconds_left() && !run.is_over();
       seconds *= growth) {
    Run round = run.until(run.seconds() + seconds);
    keep_better(run.instance(), best, AutoSearch(round, settings, start).solve());
  }
  if (best.lines.empty() || !run.is_over())
    keep_better(run.instance(), best, AutoSearch(run, settings, start).solve());
  return best;
}

}  // namespace

Attempt solve_by_auto(Run& run) { return anneal(run, {}); }

Solver configure_auto(Settings& settings) {
  AutoSettings chosen;
  chosen.declare(settings);
  return [chosen](Run& run) {
    if (chosen != AutoSettings()) require_model(run.instance(), false, "a change to auto's settings");
    return anneal(run, chosen);
  };
}

}  // namespace lotflow::search
