#include "search/local/auto/auto.hpp"

#include <algorithm>

#include "search/local/auto/annealer.hpp"
#include "search/local/lots.hpp"

namespace lotflow::search {
namespace {

constexpr int most_restarts = 64;
constexpr double nominal_candidates_per_second = 1e6;  // on one thread; only used to size the search

// The restarts advance side by side, in epochs, so that they are equally far whenever the budget ends.
class AutoSearch {
 public:
  AutoSearch(Run& run, const AutoSettings& settings)
      : run_(run),
        settings_(settings),
        context_(run.instance(), settings, run.options()),
        annealers_(count_restarts()) {}

  Attempt solve() {
    run_.in_parallel(size(), [&](int index) {
      if (index == 0 || !run_.is_over()) annealers_[index] = std::make_unique<Annealer>(context_, index);
    });
    std::erase(annealers_, nullptr);
    begin_ = run_.seconds();
    for (int epoch = 1; epoch <= settings_.epochs && !run_.is_over(); ++epoch) {
      const double share = static_cast<double>(epoch) / settings_.epochs;
      run_.in_parallel(size(), [&](int index) { advance(index, share); });
    }
    SearchStats stats;
    Walk* best = &annealers_[0]->walk();
    for (const auto& annealer : annealers_) {
      stats += annealer->walk().stats();
      if (annealer->walk().best().beats(best->best())) best = &annealer->walk();
    }
    return {final_lots(run_.instance(), best->evaluator(), best->best().sequences), stats};
  }

 private:
  int size() const { return static_cast<int>(annealers_.size()); }

  // Under a candidate limit the count must not depend on the threads. Otherwise it keeps them all busy.
  int count_restarts() const {
    const SolveOptions& options = run_.options();
    if (options.restarts) return *options.restarts;
    const int multiple = options.max_candidates ? 2 : run_.threads();
    const double by_time =
        run_.time_limit() * nominal_candidates_per_second * (options.max_candidates ? 16 : multiple);
    const double candidates = std::min(static_cast<double>(run_.max_candidates()), by_time);
    const double cells = context_.tables.idle.products * context_.tables.idle.slots();
    const double affordable =
        std::min<double>(candidates / (settings_.effort * cells * cells), most_restarts);
    return multiple * std::max(1, static_cast<int>(affordable / multiple));
  }

  // The share of the budget that is spent. The clock must not sway a run that its candidates will end, so
  // with both limits it counts only once it is well ahead.
  double progress(std::uint64_t candidates, std::uint64_t quota, double now) const {
    const double by_time = (now - begin_) / (run_.time_limit() - begin_);
    if (!run_.options().max_candidates) return by_time;
    constexpr double grace = 0.25;
    return std::max(static_cast<double>(candidates) / static_cast<double>(quota),
                    (by_time - grace) / (1 - grace));
  }

  // Runs one restart until `share` of the budget is spent, or its turn on a thread is over.
  void advance(int index, double share) {
    Annealer& annealer = *annealers_[index];
    const Walk& walk = annealer.walk();
    const std::uint64_t total = run_.max_candidates();
    const std::uint64_t quota = total / size() + (index < static_cast<int>(total % size()) ? 1 : 0);
    const std::uint64_t target =
        share < 1 ? static_cast<std::uint64_t>(share * static_cast<double>(quota)) : quota;

    double now = run_.seconds();
    const double epoch_end = begin_ + share * (run_.time_limit() - begin_);
    const int turns_left = (size() - 1) / run_.threads() - index / run_.threads() + 1;
    const double turn_end = run_.options().max_candidates ? never : now + (epoch_end - now) / turns_left;
    for (; walk.candidates() < target && !walk.is_finished() && now < turn_end && !run_.is_over(now);
         now = run_.seconds()) {
      const std::uint64_t before = walk.candidates();
      annealer.advance(progress(before, quota, now), std::min(candidates_per_stride, target - before));
      run_.report(walk.candidates() - before, walk.best().feasible_cost());
    }
  }

  Run& run_;
  const AutoSettings& settings_;
  AutoContext context_;
  std::vector<std::unique_ptr<Annealer>> annealers_;
  double begin_ = 0;  // when the restarts were ready
};

}  // namespace

Solver configure_auto(Settings& settings) {
  AutoSettings chosen;
  chosen.declare(settings);
  return [chosen](Run& run) { return AutoSearch(run, chosen).solve(); };
}

}  // namespace lotflow::search
