#include "search/local/auto/auto.hpp"

#include <algorithm>

#include "search/local/auto/annealer.hpp"
#include "search/local/lots.hpp"

namespace lotflow::search {
namespace {

class AutoSearch {
 public:
  AutoSearch(Run& run, const AutoSettings& settings) : run_(run), context_(run.instance(), settings, run.options()) {}

  Attempt solve() {
    const SolveOptions& options = run_.options();
    annealers_.resize(options.restarts.value_or(options.max_candidates ? 2 : run_.threads()));
    run_.in_parallel(size(), [&](int index) { anneal(index); });
    SearchStats stats;
    Walk* best = &annealers_[0]->walk();
    for (const auto& annealer : annealers_) {
      if (!annealer) continue;
      stats += annealer->walk().stats();
      if (annealer->walk().best().beats(best->best())) best = &annealer->walk();
    }
    return {final_lots(run_.instance(), best->evaluator(), best->best().sequences), stats};
  }

 private:
  int size() const { return static_cast<int>(annealers_.size()); }

  void anneal(int index) {
    if (index > 0 && run_.is_over()) return;
    annealers_[index] = std::make_unique<Annealer>(context_, index);
    Walk& walk = annealers_[index]->walk();
    const std::uint64_t share = (run_.max_candidates() - index - 1) / size() + 1;
    const double begin = run_.seconds();
    const double length = (run_.time_limit() - begin) / ((size() - index - 1) / run_.threads() + 1);
    for (double now = begin; walk.candidates() < share && !walk.is_finished(); now = run_.seconds()) {
      if (run_.is_over(now) || now >= begin + length) break;
      const std::uint64_t before = walk.candidates();
      const double progress = run_.options().max_candidates ? static_cast<double>(before) / static_cast<double>(share) : (now - begin) / length;
      annealers_[index]->advance(progress, std::min(candidates_per_stride, share - before));
      run_.report(walk.candidates() - before, walk.best().feasible_cost());
    }
  }

  Run& run_;
  AutoContext context_;
  std::vector<std::unique_ptr<Annealer>> annealers_;
};

}  // namespace

Solver configure_auto(Settings& settings) {
  AutoSettings chosen;
  chosen.declare(settings);
  return [chosen](Run& run) { return AutoSearch(run, chosen).solve(); };
}

}  // namespace lotflow::search
