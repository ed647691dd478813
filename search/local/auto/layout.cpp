#include "search/local/auto/layout.hpp"

#include <algorithm>
#include <cmath>

namespace lotflow::search {
namespace {

constexpr double nominal_rate = 1e6;  // candidates per second and thread; only sizes the search
constexpr int most_restarts = 48;
constexpr int fewest_periods_per_zone = 8;

// Candidates for a restart to cool at a good pace. The exponent is fitted to instances of 20 to 4000 demands.
double restart_length(const Tables& tables, const AutoSettings& settings) {
  double demands = 1;
  for (const ProductTable& product : tables.products) {
    for (int period = 0; period < tables.idle.periods; ++period)
      demands += product.demand(period) > 0 ? 1 : 0;
  }
  return settings.effort * std::pow(demands, 1.5);
}

}  // namespace

Layout choose_layout(const Run& run, const Tables& tables, const AutoSettings& settings) {
  const SolveOptions& options = run.options();
  // With both limits, the time must not depend on the threads either, so it is reckoned for many.
  const int width = run.counts_candidates() ? 2 : run.threads();
  const double by_time =
      std::max(0.0, run.seconds_left()) * nominal_rate * (run.counts_candidates() ? 16 : width);
  const double candidates = std::min(static_cast<double>(run.max_candidates()), by_time);
  const double affordable =
      std::clamp<double>(candidates / restart_length(tables, settings), 1, most_restarts);
  const double wanted = options.restarts ? *options.restarts : affordable;

  // Too few restarts for the threads are split into zones, as far as the horizon allows.
  Layout layout;
  const int most_zones = std::min(settings.zones, tables.idle.periods / fewest_periods_per_zone);
  for (int size = 2; size <= most_zones; ++size) {
    if (width % size == 0 && size * std::floor(wanted) <= width) layout.team_size = size;
  }
  const int abreast = width / layout.team_size;
  layout.restarts = options.restarts.value_or(abreast * std::max(1, static_cast<int>(wanted / abreast)));

  constexpr double shortest_turn = 2000;  // candidates
  const double turns = candidates / (layout.restarts * layout.team_size * shortest_turn);
  layout.epochs = static_cast<int>(std::clamp<double>(turns, 1, settings.epochs));
  return layout;
}

}  // namespace lotflow::search
