#pragma once

#include <limits>
#include <optional>
#include <tuple>
#include <vector>

#include "search/local/pricing/evaluator.hpp"

namespace lotflow::search {

// The best pattern seen: the cheapest feasible one or, until there is one, the least violated.
struct Incumbent {
  Ticks violation = std::numeric_limits<double>::infinity();
  double cost = std::numeric_limits<double>::infinity();
  std::vector<Sequence> sequences;

  std::optional<double> feasible_cost() const { return violation == 0 ? std::optional(cost) : std::nullopt; }
  bool beats(const Incumbent& other) const {
    return std::tie(violation, cost) < std::tie(other.violation, other.cost);
  }
};

// Follows an evaluator. It copies only the slots that changed since the last record, so a long descent on a
// large instance does not copy the pattern at every step.
class IncumbentKeeper {
 public:
  explicit IncumbentKeeper(const Evaluator& evaluator)
      : evaluator_(evaluator), is_stale_(evaluator.pattern().slots()) {
    best_.sequences = evaluator.pattern().sequences;
    consider();
  }

  const Incumbent& best() const { return best_; }

  void note_change(Slot slot) {
    if (!is_stale_[slot]) stale_.push_back(slot);
    is_stale_[slot] = true;
  }

  void consider() {
    if (best_.violation == 0 && evaluator_.cost() >= best_.cost) return;
    const Incumbent current{evaluator_.violation(), evaluator_.cost()};
    if (!current.beats(best_)) return;
    best_.violation = current.violation;
    best_.cost = current.cost;
    for (const Slot slot : stale_) {
      best_.sequences[slot] = evaluator_.pattern().sequences[slot];
      is_stale_[slot] = false;
    }
    stale_.clear();
  }

 private:
  const Evaluator& evaluator_;
  Incumbent best_;
  std::vector<bool> is_stale_;
  std::vector<Slot> stale_;
};

}  // namespace lotflow::search
