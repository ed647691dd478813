#include "core/discrete/time_windows.hpp"

#include <algorithm>

namespace lotflow {

TimeWindows::TimeWindows(UnitProblem& problem)
    : problem_(problem), setup_until_(problem.items.size(), std::vector<int>(problem.periods + 1)) {
  const int idle = problem.idle();
  const bool can_be_idle = !problem.keeps_setup || problem.initial_state == idle;
  for (int item = 0; item < idle; ++item) {
    int least = can_be_idle ? problem.time[idle][item] : problem.periods;
    for (int from = 0; from < idle; ++from)
      least = from == item ? least : std::min(least, problem.time[from][item]);
    least_setup_.push_back(least);
    const std::vector<Unit>& units = problem.items[item].units;
    has_setup_.emplace_back(units.size());
    if (item != problem.initial_state) count_setup(item, units.front().due);
  }
  find_first_periods();
  while ((are_open_ = raise_earliest()) && !problem.keeps_setup && add_forced_setups()) {
  }
}

// The quickest way to an item can lead through others.
void TimeWindows::find_first_periods() {
  const int idle = problem_.idle();
  std::vector<int> first(idle);
  for (int item = 0; item < idle; ++item) {
    const int by_idling = problem_.keeps_setup ? UnitProblem::barred : 1 + problem_.time[idle][item];
    first[item] = 1 + std::min(problem_.time[problem_.initial_state][item], by_idling);
  }
  for (int round = 0; round < idle; ++round) {
    for (int from = 0; from < idle; ++from) {
      for (int to = 0; to < idle; ++to)
        first[to] = std::min(first[to], first[from] + 1 + problem_.time[from][to]);
    }
  }
  for (int item = 0; item < idle; ++item) {
    if (std::vector<Unit>& units = problem_.items[item].units; !units.empty())
      units.front().earliest = std::max(units.front().earliest, first[item]);
  }
}

// As late as it can be for a unit that is due in this period.
void TimeWindows::count_setup(int item, int period) {
  const int length = least_setup_[item];
  for (int until = 1; until <= problem_.periods; ++until)
    setup_until_[item][until] += std::clamp(until - period + length + 1, 0, length);
}

bool TimeWindows::raise_earliest() {
  const int periods = problem_.periods;
  std::vector<std::vector<int>> due_until(problem_.items.size(), std::vector<int>(periods + 1));
  spare_.resize(periods + 1);
  for (int period = 0; period <= periods; ++period) spare_[period] = period;
  for (int item = 0; item < problem_.idle(); ++item) {
    for (const Unit& unit : problem_.items[item].units) ++due_until[item][unit.due];
    for (int period = 1; period <= periods; ++period) {
      due_until[item][period] += due_until[item][period - 1];
      spare_[period] -= due_until[item][period] + setup_until_[item][period];
    }
  }
  if (std::ranges::min(spare_) < 0) return false;

  // By the paper's (15), a unit waits until after the last period that has no room for it.
  for (int item = 0; item < problem_.idle(); ++item) {
    std::vector<Unit>& units = problem_.items[item].units;
    for (int period = 1; period <= periods; ++period) {
      const int room = spare_[period] + due_until[item][period];
      if (room < std::ssize(units)) units[room].earliest = std::max(units[room].earliest, period + 1);
    }
    for (std::size_t at = 1; at < units.size(); ++at)
      units[at].earliest = std::max(units[at].earliest, units[at - 1].earliest + 1);
    if (std::ranges::any_of(units, [](const Unit& unit) { return unit.earliest > unit.latest; }))
      return false;
  }
  return true;
}

// (16): two units whose windows leave a gap cannot share a batch.
bool TimeWindows::add_forced_setups() {
  bool adds = false;
  for (int item = 0; item < problem_.idle(); ++item) {
    const std::vector<Unit>& units = problem_.items[item].units;
    for (std::size_t at = 1; at < units.size(); ++at) {
      if (has_setup_[item][at] || has_arc(units[at - 1], 0, units[at])) continue;
      has_setup_[item][at] = adds = true;
      count_setup(item, units[at].due);
    }
  }
  return adds;
}

bool TimeWindows::has_arc(const Unit& from, int setup_time, const Unit& to) const {
  return from.earliest + setup_time + 1 <= to.latest &&
         (problem_.keeps_setup || from.latest + setup_time + 1 >= to.earliest);
}

std::vector<Window> TimeWindows::idle_windows() const {
  const bool has_setup_times = depot_window().latest > problem_.periods + 1;
  std::vector<Window> windows;
  for (int count = 1; count <= spare_.back(); ++count) {
    const auto last_full =
        std::find_if(spare_.rbegin(), spare_.rend(), [&](int spare) { return spare < count; });
    windows.push_back({static_cast<int>(spare_.rend() - last_full),
                       problem_.periods + count - (has_setup_times ? 0 : spare_.back())});
  }
  return windows;
}

// Setups beyond the least ones push idle nodes past the horizon.
Window TimeWindows::depot_window() const {
  const bool has_setup_times = std::ranges::any_of(problem_.time, [](const std::vector<int>& row) {
    return std::ranges::any_of(row, [](int time) { return time > 0 && time != UnitProblem::barred; });
  });
  return {problem_.periods + 1, problem_.periods + 1 + (has_setup_times ? spare_.back() : 0)};
}

Window TimeWindows::mirrored(Window window) const {
  const int end = depot_window().latest + 1;
  return {end - window.latest, end - window.earliest};
}

}  // namespace lotflow
