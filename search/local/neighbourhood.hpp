#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "lotflow/solve.hpp"

namespace lotflow::search {

// Draws moves in proportion to their weights.
class Neighbourhood {
 public:
  void add(std::unique_ptr<Move> move, double weight) {
    if (weight <= 0) return;
    moves_.push_back(std::move(move));
    cumulative_.push_back(total() + weight);
  }

  // Comes last, since the users' weights are relative to those of the moves added so far.
  void add_extras(const std::vector<ExtraMove>& extras) {
    const double own = moves_.empty() ? 1 : total();
    for (const ExtraMove& extra : extras) add(extra.make(), extra.weight * own);
  }

  void propose(Draft& draft, Random& random) {
    if (moves_.empty()) return;
    const double drawn = random.uniform() * total();
    // Counting has no branch to mispredict, which a search would.
    const auto index =
        std::count_if(cumulative_.begin(), cumulative_.end() - 1, [&](double sum) { return sum <= drawn; });
    moves_[index]->propose(draft, random);
  }

 private:
  double total() const { return cumulative_.empty() ? 0 : cumulative_.back(); }

  std::vector<std::unique_ptr<Move>> moves_;
  std::vector<double> cumulative_;
};

}  // namespace lotflow::search
