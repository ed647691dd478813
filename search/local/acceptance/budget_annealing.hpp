#pragma once

#include <cmath>

#include "lotflow/local_search.hpp"

namespace lotflow::search {

// Annealing that cools geometrically from `hot` to `cold` as the budget is spent.
class BudgetAnnealing final : public AcceptanceRule {
 public:
  BudgetAnnealing(double hot, double cold) : hot_(hot), cold_(cold), temperature_(hot) {}

  double cutoff(const SearchState& state, Random& random) override {
    if (state.progress != progress_) {
      progress_ = state.progress;
      temperature_ = hot_ * std::pow(cold_ / hot_, progress_);
    }
    return state.current + temperature_ * random.exponential();
  }

 private:
  double hot_;
  double cold_;
  double temperature_;
  double progress_ = 0;
};

}  // namespace lotflow::search
