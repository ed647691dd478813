#pragma once

#include "search/mip/branch_and_cut.hpp"

namespace lotflow::bench {

// The value of a formulation's LP with all its cuts.
inline double root_bound(const Instance& instance, const search::FormulationKind& kind,
                         const search::FormulationOptions& options) {
  const SolveOptions none;
  search::Run run(instance, none, search::never);
  search::branch_and_cut(kind.build(instance, options), run, {.stops_at_root = true});
  return run.board().bound();
}

}  // namespace lotflow::bench
