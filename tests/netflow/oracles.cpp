#include "tests/netflow/oracles.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/successive_shortest_path_nonnegative_weights.hpp>

namespace lotflow::test {
namespace {

using netflow::Cost;
using netflow::Flow;
using netflow::Total;

// Exact for any cost. Boost adds up the infinite distances of unreachable nodes, which overflows an integer.
using Weight = long double;
using Edge = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor;
using Graph = boost::adjacency_list<
    boost::vecS, boost::vecS, boost::directedS, boost::no_property,
    boost::property<boost::edge_capacity_t, Flow,
                    boost::property<boost::edge_residual_capacity_t, Flow,
                                    boost::property<boost::edge_reverse_t, Edge,
                                                    boost::property<boost::edge_weight_t, Weight>>>>>;

Edge add_pair(Graph& graph, std::size_t from, std::size_t to, Flow capacity, Cost cost) {
  const Edge forward = add_edge(from, to, graph).first;
  const Edge backward = add_edge(to, from, graph).first;
  put(boost::edge_capacity, graph, forward, capacity);
  put(boost::edge_weight, graph, forward, static_cast<Weight>(cost));
  put(boost::edge_weight, graph, backward, -static_cast<Weight>(cost));
  put(boost::edge_reverse, graph, forward, backward);
  put(boost::edge_reverse, graph, backward, forward);
  return forward;
}

}  // namespace

// Each arc starts at its cheaper bound, which leaves a problem without lower bounds or negative costs.
std::optional<Total> optimum_by_boost(const netflow::Network& network) {
  const std::size_t source = network.supply.size();
  const std::size_t sink = source + 1;
  Graph graph(sink + 1);
  std::vector<Flow> excess = network.supply;
  excess[netflow::root] = 0;
  for (std::size_t node = 1; node < source; ++node) excess[netflow::root] -= excess[node];

  Total total = 0;
  std::vector<Edge> edges;
  for (const netflow::Arc& arc : network.arcs) {
    const bool is_full = arc.cost < 0;
    const Flow start = is_full ? arc.upper : arc.lower;
    total += Total{start} * arc.cost;
    excess[arc.tail] -= start;
    excess[arc.head] += start;
    edges.push_back(add_pair(graph, is_full ? arc.head : arc.tail, is_full ? arc.tail : arc.head,
                             arc.upper - arc.lower, std::abs(arc.cost)));
  }
  std::vector<Edge> required;
  for (std::size_t node = 0; node < source; ++node) {
    if (excess[node] > 0) required.push_back(add_pair(graph, source, node, excess[node], 0));
    if (excess[node] < 0) add_pair(graph, node, sink, -excess[node], 0);
  }
  boost::successive_shortest_path_nonnegative_weights(graph, source, sink);

  for (const Edge edge : required) {
    if (get(boost::edge_residual_capacity, graph, edge) != 0) return {};
  }
  for (const Edge edge : edges) {
    const Flow flow =
        get(boost::edge_capacity, graph, edge) - get(boost::edge_residual_capacity, graph, edge);
    total += Total{flow} * static_cast<Cost>(get(boost::edge_weight, graph, edge));
  }
  return total;
}

std::string certificate_fault(const netflow::Network& network, const netflow::DualSimplex& simplex) {
  std::vector<Flow> unbalanced = network.supply;
  Total total = 0;
  for (int id = 0; id < std::ssize(network.arcs); ++id) {
    const netflow::Arc& arc = network.arcs[id];
    const Flow flow = simplex.flow(id);
    const Cost reduced = arc.cost + simplex.potential(arc.tail) - simplex.potential(arc.head);
    if (flow < arc.lower || flow > arc.upper) return "a flow is out of bounds";
    if ((reduced > 0 && flow != arc.lower) || (reduced < 0 && flow != arc.upper))
      return "slackness is not complementary";
    unbalanced[arc.tail] -= flow;
    unbalanced[arc.head] += flow;
    total += Total{flow} * arc.cost;
  }
  if (std::any_of(unbalanced.begin() + 1, unbalanced.end(), [](Flow rest) { return rest != 0; })) {
    return "flow is not conserved";
  }
  return total == simplex.bound() ? "" : "the bound is not the flow's cost";
}

}  // namespace lotflow::test
