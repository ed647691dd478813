#include <cstdlib>
#include <new>

#include "bench/lemon_flow.hpp"
#include "lotflow/local_search.hpp"
#include "tests/netflow/oracles.hpp"
#include "tests/support/helpers.hpp"

namespace {
std::size_t allocations = 0;
}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size);
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace lotflow::test {
namespace {

using netflow::DualSimplex;
using netflow::Network;
using netflow::Outcome;

// Worker i is node 1 + i, and job j is node 1 + size + j.
Network assignment(int size, int distinct_costs, Random& random) {
  Network network{{0}};
  network.supply.resize(1 + size, 1);
  network.supply.resize(1 + 2 * size, -1);
  for (int pair = 0; pair < size * size; ++pair) {
    network.arcs.push_back({1 + pair / size, 1 + size + pair % size, 0, 1, random.below(distinct_costs)});
  }
  return network;
}

void check_optimal(const Network& network, DualSimplex& simplex) {
  REQUIRE(simplex.solve() == Outcome::optimal);
  CHECK(certificate_fault(network, simplex) == "");
  CHECK((simplex.bound() == bench::solve_with_lemon(network).value().cost));
}

TEST_CASE("wholly degenerate problems end") {
  Random random(1, 0);
  for (int round = 0; round < 60; ++round) {
    Network network = assignment(2 + round / 2, 1 + round % 2, random);
    DualSimplex simplex(network);
    check_optimal(network, simplex);
    for (int id = 0; id < std::ssize(network.arcs); ++id) {
      if (simplex.flow(id) == 1) simplex.set_bounds(id, 0, network.arcs[id].upper = 0);
    }
    check_optimal(network, simplex);
  }
}

TEST_CASE("long use neither drifts nor allocates") {
#ifdef NDEBUG
  constexpr int edits = 100'000'000;
#else
  constexpr int edits = 300'000;
#endif
  constexpr int nodes = 6;
  constexpr netflow::Flow large = netflow::Flow{1} << 50;
  Random random(2, 0);
  Network network{std::vector<netflow::Flow>(nodes)};
  for (int node = 1; node < nodes; ++node) {
    network.supply[node] = -large / (node + 2);
    network.arcs.push_back({netflow::root, node, 0, large, large * 100 + node});
  }
  for (int pair = 0; pair < nodes * nodes; ++pair)
    network.arcs.push_back({pair / nodes, pair % nodes, 0, 0, large / (pair + 3)});
  std::vector<netflow::Flow> uppers(1009);
  for (netflow::Flow& upper : uppers)
    upper = random.chance(0.5) ? 0 : std::llround(random.uniform() * 0.3 * large);

  DualSimplex simplex(network);
  const std::size_t before = allocations;
  netflow::Arc* const arcs = network.arcs.data();
  const netflow::Flow* const upper = uppers.data();
  for (int edit = 0; edit < edits; ++edit) {
    const int id = nodes - 1 + edit % (nodes * nodes);
    const bool is_undone = edit / 10 % 3 == 2;
    simplex.set_bounds(id, 0, upper[edit % 1009]);
    if (!is_undone) arcs[id].upper = upper[edit % 1009];
    if (edit % 10 < 9) continue;
    if (is_undone) {
      simplex.set_cost(id, 1);
      simplex.set_supply(1, -1);
    }
    simplex.solve();
    is_undone ? simplex.rollback() : simplex.commit();
  }
  const std::size_t after = allocations;
  CHECK(after == before);
  CHECK(simplex.pivots() > edits / 20);
  check_optimal(network, simplex);
}

TEST_CASE("fractional data is solved at any scale") {
  for (const double flow_scale : {1e-30, 1e-5, 1.0, 1e7, 1e30}) {
    for (const double cost_scale : {1e-30, 1.0, 1e30}) {
      const netflow::Grid flows(flow_scale, 55);
      const netflow::Grid costs(cost_scale, 55);
      const auto arc = [&](int tail, int head, double upper, double cost) {
        return netflow::Arc{tail, head, 0, flows.nearest(upper * flow_scale),
                            costs.nearest(cost * cost_scale)};
      };
      DualSimplex simplex({{0, 0, -flows.nearest(0.7 * flow_scale)},
                           {arc(0, 1, 0.3, 0.1), arc(1, 2, 1, 0.2), arc(0, 2, 1, 0.9)}});
      REQUIRE(simplex.solve() == Outcome::optimal);
      CHECK(flows.value(simplex.flow(2)) == about(0.4 * flow_scale, 1e-14));
      CHECK(static_cast<double>(simplex.bound()) * flows.step() * costs.step() ==
            about(0.45 * flow_scale * cost_scale, 1e-14));
    }
  }
}

TEST_CASE("a faulty network is refused") {
  CHECK_THROWS_AS(DualSimplex(Network{}), std::invalid_argument);
  CHECK_THROWS_AS(DualSimplex(Network{{0, 0}, {{0, 2, 0, 1, 0}}}), std::invalid_argument);
  CHECK_THROWS_AS(DualSimplex(Network{{0, 0}, {{0, 1, 2, 1, 0}}}), std::invalid_argument);
  CHECK_THROWS_AS(DualSimplex(Network{{0, 1}, {{0, 1, 0, netflow::magnitude_limit, 0}}}),
                  std::invalid_argument);
}

}  // namespace
}  // namespace lotflow::test
