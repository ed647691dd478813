#pragma once

#include <optional>
#include <vector>

#include "lotflow/netflow.hpp"

namespace lotflow::bench {

struct LemonFlow {
  netflow::Total cost = 0;
  std::vector<netflow::Flow> flows;  // by arc
  double seconds = 0;                // to set up and run the simplex; building the graph is left out
};

// LEMON's primal network simplex from scratch. Nothing if the network is infeasible.
std::optional<LemonFlow> solve_with_lemon(const netflow::Network& network);

}  // namespace lotflow::bench
