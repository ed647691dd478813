// The discrete model as a travelling salesman problem with time windows: M. Salomon, M. M. Solomon,
// L. N. Van Wassenhove, Y. Dumas and S. Dauzère-Pérès, European Journal of Operational Research 100 (1997)
// 494-513, section 2. The nodes are the units, the idle periods and a depot.
//
// No step needs the triangle inequality: an item's least setup time is taken over every way in, the one from
// the idle state included. Two steps hold only where idling loses the setup, and are left out otherwise.
#pragma once

#include <vector>

#include "core/discrete/unit_problem.hpp"

namespace lotflow {

struct Window {
  int earliest = 0;
  int latest = 0;

  bool operator==(const Window&) const = default;
};

class TimeWindows {
 public:
  // Narrows the windows of the problem's units.
  explicit TimeWindows(UnitProblem& problem);

  // If not, the problem has no plan, and nothing else here has a meaning.
  bool are_open() const { return are_open_; }

  int least_setup_time(int item) const { return least_setup_[item]; }
  int setup_time_until(int item, int period) const {
    return setup_until_[item][period];
  }  // the paper's Delta

  std::vector<Window> idle_windows() const;
  Window depot_window() const;

  // The window with time running backwards, so that holding costs rise along a tour.
  Window mirrored(Window window) const;

  // Whether the windows let one unit follow another directly, after a setup of this many periods.
  bool has_arc(const Unit& from, int setup_time, const Unit& to) const;

 private:
  void find_first_periods();
  void count_setup(int item, int period);
  bool raise_earliest();
  bool add_forced_setups();

  UnitProblem& problem_;
  std::vector<int> least_setup_;
  std::vector<std::vector<int>> setup_until_;
  std::vector<std::vector<bool>> has_setup_;  // [item][unit]
  std::vector<int> spare_;  // by period: those up to it that no demand or setup so far needs
  bool are_open_ = true;
};

}  // namespace lotflow
