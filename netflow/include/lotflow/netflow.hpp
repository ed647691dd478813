// An incremental dual network simplex for
//
//   minimize sum cost(a) * flow(a)
//   subject to outflow(n) - inflow(n) = supply(n) for every node but the root,
//              lower(a) <= flow(a) <= upper(a).
//
// The basis is a spanning tree with potentials that give its arcs a reduced cost
// cost(a) + potential(tail) - potential(head) of zero. Every other arc sits at the bound that the sign of
// its reduced cost asks for. All bounds are finite, so this holds again after any edit, and the cost of
// the basic flow is always a lower bound on the optimum. A pivot removes a tree arc whose flow is out of
// bounds and never lowers that bound.
//
// All arithmetic is on integers: nothing drifts, and a degenerate pivot is exactly that. `Grid` maps
// fractional data of any scale to integers.
//
// Source: H. Meyr, EJOR 120 (2000) 311-326, section 3.1 and appendix A.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

namespace lotflow::netflow {

using NodeId = std::int32_t;
using ArcId = std::int32_t;
using Flow = std::int64_t;
using Cost = std::int64_t;
__extension__ using Total = __int128;  // a sum of flows times costs

// Node 0 supplies or absorbs whatever the other nodes leave unbalanced.
inline constexpr NodeId root = 0;

// Neither the sum of all absolute costs, nor that of all absolute supplies and each arc's larger absolute
// bound, may exceed this. The constructor checks it; edits must keep to it.
inline constexpr std::int64_t magnitude_limit = std::int64_t{1} << 61;

inline constexpr Total no_cutoff = Total{1} << 126;

struct Arc {
  NodeId tail = root;
  NodeId head = root;
  Flow lower = 0;
  Flow upper = 0;
  Cost cost = 0;
};

struct Network {
  std::vector<Flow> supply;  // one entry per node; the root's is ignored
  std::vector<Arc> arcs;
};

// Multiples of a power of two, so that converting adds no error beyond the rounding itself.
class Grid {
 public:
  // The finest grid on which `largest` is at most 2^bits steps.
  Grid(double largest, int bits) : step_(largest > 0 ? std::ldexp(1.0, std::ilogb(largest) + 1 - bits) : 1) {}

  double step() const { return step_; }
  std::int64_t nearest(double value) const { return std::llround(value / step_); }
  std::int64_t below(double value) const { return std::llround(std::floor(value / step_)); }
  std::int64_t above(double value) const { return std::llround(std::ceil(value / step_)); }
  double value(std::int64_t steps) const { return static_cast<double>(steps) * step_; }

 private:
  double step_;
};

enum class Outcome {
  optimal,     // bound() is the optimum, and lies below the cutoff
  cut_off,     // bound() has reached the cutoff
  infeasible,  // no flow meets the bounds and supplies
};

// Only the constructor allocates.
class DualSimplex {
 public:
  // Throws std::invalid_argument on an unknown node, crossed bounds or data beyond magnitude_limit.
  explicit DualSimplex(const Network& network);
  DualSimplex(DualSimplex&& other) noexcept;
  DualSimplex& operator=(DualSimplex&& other) noexcept;
  ~DualSimplex();

  // Edits keep bound() valid for the edited network. Requires lower <= upper.
  void set_bounds(ArcId arc, Flow lower, Flow upper);
  void set_supply(NodeId node, Flow supply);
  void set_cost(ArcId arc, Cost cost);

  // Pivots until the flow is optimal or bound() >= cutoff. May be called again with a higher cutoff.
  Outcome solve(Total cutoff = no_cutoff);

  // Keeps, or takes back, all edits and pivots since the last commit, in time proportional to the number
  // of nodes and arcs that they touched.
  void commit();
  void rollback();

  Total bound() const;
  Flow flow(ArcId arc) const;
  Cost potential(NodeId node) const;  // the price of one more unit demanded there; zero at the root
  std::uint64_t pivots() const;       // since construction, those rolled back included

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace lotflow::netflow
