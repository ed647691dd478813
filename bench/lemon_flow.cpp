#include "bench/lemon_flow.hpp"

// GCC sees an uninitialized copy in LEMON's addNode() and addArc(), which fill the element in afterwards.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "bench/stopwatch.hpp"

namespace lotflow::bench {

std::optional<LemonFlow> solve_with_lemon(const netflow::Network& network) {
  using Graph = lemon::SmartDigraph;
  Graph graph;
  for (std::size_t node = 0; node < network.supply.size(); ++node) graph.addNode();
  for (const netflow::Arc& arc : network.arcs)
    graph.addArc(Graph::nodeFromId(arc.tail), Graph::nodeFromId(arc.head));

  Graph::NodeMap<netflow::Flow> supply(graph, 0);
  for (int node = 1; node < std::ssize(network.supply); ++node) {
    supply[Graph::nodeFromId(node)] = network.supply[node];
    supply[Graph::nodeFromId(netflow::root)] -= network.supply[node];
  }
  Graph::ArcMap<netflow::Flow> lower(graph);
  Graph::ArcMap<netflow::Flow> upper(graph);
  Graph::ArcMap<netflow::Cost> cost(graph);
  for (int id = 0; id < std::ssize(network.arcs); ++id) {
    lower[Graph::arcFromId(id)] = network.arcs[id].lower;
    upper[Graph::arcFromId(id)] = network.arcs[id].upper;
    cost[Graph::arcFromId(id)] = network.arcs[id].cost;
  }

  using Simplex = lemon::NetworkSimplex<Graph, netflow::Flow, netflow::Cost>;
  const Stopwatch stopwatch;
  Simplex simplex(graph);
  if (simplex.supplyMap(supply).lowerMap(lower).upperMap(upper).costMap(cost).run() != Simplex::OPTIMAL)
    return {};
  LemonFlow result{.seconds = stopwatch.seconds()};
  for (int id = 0; id < std::ssize(network.arcs); ++id) {
    result.flows.push_back(simplex.flow(Graph::arcFromId(id)));
    result.cost += netflow::Total{result.flows.back()} * network.arcs[id].cost;
  }
  return result;
}

}  // namespace lotflow::bench
