#include <doctest/doctest.h>
#include <rapidcheck.h>

#include "bench/lemon_flow.hpp"
#include "lotflow/local_search.hpp"
#include "tests/netflow/oracles.hpp"

namespace lotflow::test {
namespace {

using netflow::Network;
using netflow::Outcome;
using netflow::Total;

// Applies the same steps to the simplex and to a plain copy of the network, which the oracles solve.
class Mirror {
 public:
  explicit Mirror(std::uint32_t seed)
      : network_(random_network(seed)), committed_(network_), simplex_(network_) {
    committed_state_ = state();
  }

  void step(std::uint32_t seed) {
    Random random(seed, 1);
    const int id = random.below(network_.arcs.size());
    netflow::Arc& arc = network_.arcs[id];
    const int kind = random.below(10);
    if (kind < 3) {
      draw_bounds(arc, random);
      simplex_.set_bounds(id, arc.lower, arc.upper);
    } else if (kind == 3) {
      simplex_.set_supply(arc.head, network_.supply[arc.head] = random.between(-4, 4));
    } else if (kind == 4) {
      simplex_.set_cost(id, arc.cost = random.between(-3, 6));
    } else if (kind < 8) {
      solve(kind == 5 ? netflow::no_cutoff : simplex_.bound() + random.between(-1, 30));
    } else if (kind == 8) {
      simplex_.commit();
      committed_ = network_;
      committed_state_ = state();
    } else {
      simplex_.rollback();
      network_ = committed_;
      RC_ASSERT(state() == committed_state_);
    }
  }

  void solve(Total cutoff) {
    const std::optional<Total> optimum = optimum_by_boost(network_);
    const auto by_lemon = bench::solve_with_lemon(network_);
    RC_ASSERT(optimum.has_value() == by_lemon.has_value());
    RC_ASSERT(bool{!optimum || *optimum == by_lemon->cost});

    const Total before = simplex_.bound();
    const Outcome outcome = simplex_.solve(cutoff);
    RC_ASSERT(bool{simplex_.bound() >= before});
    if (!optimum) {
      RC_ASSERT(bool{outcome == Outcome::infeasible ||
                     (outcome == Outcome::cut_off && simplex_.bound() >= cutoff)});
    } else if (*optimum < cutoff) {
      RC_ASSERT(bool{outcome == Outcome::optimal && simplex_.bound() == *optimum});
      RC_ASSERT(certificate_fault(network_, simplex_).empty());
    } else {
      RC_ASSERT(
          bool{outcome == Outcome::cut_off && simplex_.bound() >= cutoff && simplex_.bound() <= *optimum});
    }
  }

 private:
  static void draw_bounds(netflow::Arc& arc, Random& random) {
    arc.lower = random.chance(0.7) ? 0 : random.between(-3, 2);
    arc.upper = arc.lower + (random.chance(0.15) ? 0 : random.between(1, 12));
  }

  // Small numbers make ties, and so degenerate pivots, common. Loops and parallel arcs occur.
  static Network random_network(std::uint32_t seed) {
    Random random(seed, 0);
    const int nodes = random.between(2, 20);
    Network network{std::vector<netflow::Flow>(nodes)};
    for (netflow::Flow& supply : network.supply) supply = random.chance(0.4) ? 0 : random.between(-4, 4);
    for (int count = random.between(2 * nodes, 6 * nodes); count > 0; --count) {
      netflow::Arc arc{
          .tail = random.below(nodes), .head = random.below(nodes), .cost = random.between(-3, 6)};
      draw_bounds(arc, random);
      network.arcs.push_back(arc);
    }
    return network;
  }

  std::vector<std::int64_t> state() const {
    std::vector<std::int64_t> values;
    values.reserve(network_.arcs.size() + network_.supply.size());
    for (int arc = 0; arc < std::ssize(network_.arcs); ++arc) values.push_back(simplex_.flow(arc));
    for (int node = 0; node < std::ssize(network_.supply); ++node) values.push_back(simplex_.potential(node));
    return values;
  }

  Network network_;
  Network committed_;
  netflow::DualSimplex simplex_;
  std::vector<std::int64_t> committed_state_;
};

TEST_CASE("random edits, solves and undos agree with Boost.Graph and LEMON") {
  CHECK(rc::check([] {
    const auto seed = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint32_t>());
    Mirror mirror(*seed);
    for (const std::uint32_t step : *rc::gen::container<std::vector<std::uint32_t>>(seed)) mirror.step(step);
    mirror.solve(netflow::no_cutoff);
  }));
}

}  // namespace
}  // namespace lotflow::test
