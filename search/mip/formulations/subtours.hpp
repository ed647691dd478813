// Ways to bar subtours. The cuts are Almada-Lobo et al.'s (13): from any set of states with a visited item,
// the line leaves by a changeover or by the period's end.
#pragma once

#include <vector>

#include "search/mip/formulations/changeover_graph.hpp"

namespace lotflow::search {

// Finds broken cuts as minimum cuts.
Separator subtour_cuts(std::vector<ChangeoverGraph> graphs);

// Exact for integer solutions: the opening state sends one unit of a commodity to each visited item.
void add_single_commodity_flow(LinearModel& model, const ChangeoverGraph& graph);

// As strong as all the cuts, by the max-flow min-cut theorem: each visited item has a commodity of its own.
void add_multi_commodity_flow(LinearModel& model, const ChangeoverGraph& graph);

}  // namespace lotflow::search
