// A discrete instance as single units to be made, each within a window of periods. Periods count from 1 here,
// and period 0 holds the initial state.
#pragma once

#include <vector>

#include "lotflow/instance.hpp"
#include "lotflow/plan.hpp"

namespace lotflow {

// An item's units are made in the order of their demands.
struct Unit {
  int due = 0;
  int earliest = 1;
  int latest = 0;
};

struct Item {
  int product = 0;  // its number in the instance
  double holding_cost = 0;
  std::vector<Unit> units;
};

// The items are the line's products that need making, and the one that it starts with. The state after the
// last item is the idle one.
struct UnitProblem {
  // `frozen` has the lots of the first `frozen_periods` periods.
  explicit UnitProblem(const Instance& instance, const std::vector<Lot>& frozen = {}, int frozen_periods = 0);

  int idle() const { return static_cast<int>(items.size()); }
  bool allows(int from, int to) const { return time[from][to] != barred; }

  // `made` has an item or -1 for each period, after an unused first entry.
  std::vector<LinePlan> plan(const Instance& instance, const std::vector<int>& made) const;

  static constexpr int barred = 1'000'000;  // the time of a forbidden changeover, and more than any other

  int periods = 0;
  bool keeps_setup = false;
  std::vector<Item> items;
  Matrix cost;                         // [state][item]
  std::vector<std::vector<int>> time;  // [state][item]
  int initial_state = 0;
  double stock_cost = 0;  // of holding the opening stock
};

}  // namespace lotflow
