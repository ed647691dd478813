#pragma once

#include <algorithm>
#include <numeric>
#include <optional>

#include "lotflow/check.hpp"
#include "lotflow/random.hpp"

namespace lotflow::test {

// Either idle rule, no triangle inequality, forbidden changeovers, stock and fractional costs. Often
// infeasible.
inline Instance discrete_case(int seed, int products, int periods) {
  Random random(seed, 9);
  Instance instance{.lines = {{"L", std::vector<double>(periods, 1)}},
                    .model = seed % 2 == 0 ? Model::discrete_keeping_setup : Model::discrete_losing_setup};
  Line& line = instance.lines[0];
  const double step = random.chance(0.5) ? 1 : 0.37;
  const auto cost = [&] { return step * random.between(0, 30); };
  const auto time = [&] { return random.chance(0.5) ? 0.0 : random.between(1, 3); };
  for (int at = 0; at < products; ++at) {
    instance.products.push_back({"P" + std::to_string(at), step * random.between(0, 4),
                                 std::vector<double>(periods), random.chance(0.15) ? 1.0 : 0});
    line.first_setup_cost.push_back(cost());
    line.first_setup_time.push_back(time());
    line.setup_cost.emplace_back();
    line.setup_time.emplace_back();
    for (int to = 0; to < products; ++to) {
      line.setup_cost.back().push_back(random.chance(0.1) ? forbidden : cost());
      line.setup_time.back().push_back(time());
    }
  }
  for (int units = random.between(periods / 4, 2 * periods / 3); units > 0; --units) {
    std::vector<double>& demand = instance.products[random.below(products)].demand;
    ++demand[random.between(periods / 3, periods - 1)];
  }
  if (random.chance(0.5)) line.initial_setup = instance.products[random.below(products)].name;
  return instance;
}

// Has the checker price every way to give the periods from `period` on to products, within their total
// demands.
inline std::optional<double> cheapest_schedule(const Instance& instance, std::vector<Lot> lots = {},
                                               int period = 1) {
  if (period > instance.periods()) {
    const CheckReport report = check_lots(instance, {{instance.lines[0].name, lots}});
    return report.valid() ? std::optional(report.cost.total()) : std::nullopt;
  }
  std::optional<double> best = cheapest_schedule(instance, lots, period + 1);
  for (const Product& product : instance.products) {
    if (static_cast<double>(std::ranges::count(lots, product.name, &Lot::product)) >=
        std::accumulate(product.demand.begin(), product.demand.end(), -product.initial_stock))
      continue;
    lots.push_back({period, product.name, 1});
    if (const auto cost = cheapest_schedule(instance, lots, period + 1))
      best = std::min(*cost, best.value_or(*cost));
    lots.pop_back();
  }
  return best;
}

}  // namespace lotflow::test
