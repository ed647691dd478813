#include <algorithm>

#include "bench/peer_pricer.hpp"
#include "lotflow/check.hpp"
#include "lotflow/solve.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/instances.hpp"

namespace lotflow::test {
namespace {

// Tries every pattern. Each line needs max_lots, which makes them finitely many.
class BruteForce {
 public:
  explicit BruteForce(const Instance& instance)
      : instance_(instance), pricer_(instance), sequences_(instance.periods() * instance.lines.size()) {
    for (const LineView& view : view_lines(instance)) states_.push_back(view.initial_state());
    extend(0);
  }

  std::optional<double> optimum() const { return optimum_; }

 private:
  void extend(std::size_t slot) {
    if (slot == sequences_.size()) {
      if (const auto price = pricer_.price(sequences_))
        optimum_ = std::min(price->cost, optimum_.value_or(price->cost));
      return;
    }
    extend(slot + 1);
    const std::size_t line = slot % states_.size();
    if (std::ssize(sequences_[slot]) == instance_.lines[line].max_lots) return;
    const int state = states_[line];
    for (int product = 0; product < std::ssize(instance_.products); ++product) {
      if (product == state) continue;
      sequences_[slot].push_back(states_[line] = product);
      extend(slot);
      sequences_[slot].pop_back();
    }
    states_[line] = state;
  }

  const Instance& instance_;
  bench::PeerPricer pricer_;
  std::vector<Sequence> sequences_;
  std::vector<int> states_;
  std::optional<double> optimum_;
};

TEST_CASE("on tiny instances auto finds the optimum, no method beats it, and proofs are right") {
  int feasible = 0;
  int proved = 0;
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Random random(seed, 0);
    const int lines = 1 + seed % 2;
    Instance instance = random_instance({3, 4 - lines, lines}, random);
    for (Line& line : instance.lines) line.max_lots = std::min(line.max_lots.value_or(3), 4 - lines);
    const std::optional<double> optimum = BruteForce(instance).optimum();
    feasible += optimum ? 1 : 0;

    const Plan plan = solve(instance, {.max_candidates = optimum ? 40'000 : 2'000, .threads = 1});
    REQUIRE(plan.cost.has_value() == optimum.has_value());
    proved += plan.status == Status::infeasible ? 1 : 0;
    if (!optimum) continue;
    CHECK(check(instance, plan).valid());
    CHECK(*plan.cost == about(*optimum));
    for (const char* method : {"tadr", "sadr", "deluge", "record"}) {
      const Plan other = solve(instance, {.method = method, .max_candidates = 2'000, .threads = 1});
      CHECK(other.cost.value_or(*optimum) >= *optimum * (1 - 1e-8));
    }
  }
  CHECK(feasible >= 30);
  CHECK(proved >= 3);
}

}  // namespace
}  // namespace lotflow::test
