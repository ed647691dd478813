#pragma once

#include <optional>

#include "lotflow/solve.hpp"

namespace lotflow::bench {

// Notes when a search first reports a feasible plan.
class FirstPlanClock {
 public:
  auto callback() {
    return [this](const Progress& progress) {
      if (progress.best_cost && !seconds_) seconds_ = progress.seconds;
    };
  }

  // The final pricing can make a plan of a pattern that was never reported as one.
  double seconds(const Plan& plan) const { return seconds_.value_or(plan.stats.seconds); }

 private:
  std::optional<double> seconds_;
};

}  // namespace lotflow::bench
