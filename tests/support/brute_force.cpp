#include "tests/support/brute_force.hpp"

#include <algorithm>

#include "bench/peer_pricer.hpp"
#include "tests/support/instances.hpp"

namespace lotflow::test {
namespace {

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

}  // namespace

std::optional<double> brute_force_optimum(const Instance& instance) { return BruteForce(instance).optimum(); }

Instance tiny_instance(int seed) {
  Random random(seed, 0);
  const int lines = 1 + seed % 2;
  Instance instance = random_instance({3, 4 - lines, lines}, random);
  for (Line& line : instance.lines) line.max_lots = std::min(line.max_lots.value_or(3), 4 - lines);
  return instance;
}

}  // namespace lotflow::test
