#pragma once

#include <optional>
#include <string>

#include "lotflow/netflow.hpp"

namespace lotflow::test {

// By Boost.Graph's successive shortest paths. Nothing if the network is infeasible.
std::optional<netflow::Total> optimum_by_boost(const netflow::Network& network);

// Empty if the flows and potentials prove each other optimal, and bound() is their cost.
std::string certificate_fault(const netflow::Network& network, const netflow::DualSimplex& simplex);

}  // namespace lotflow::test
