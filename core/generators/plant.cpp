#include "core/generators/generators.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "lotflow/random.hpp"

namespace lotflow {
namespace {

constexpr double week = 168;
constexpr double load = 0.8;
constexpr int family_size = 6;
constexpr double cost_per_setup_hour = 300;

// `hours` is the product's mean weekly demand, in time.
void add_product(Instance& instance, double hours, int periods, Random& random) {
  Line& line = instance.lines.front();
  const double unit_time = random.uniform(0.004, 0.02);
  const double mean = hours / unit_time;
  const double phase = random.uniform();
  Product product{fmt::format("P{}", instance.products.size() + 1), random.uniform(0.04, 0.45)};
  for (int period = 0; period < periods; ++period) {
    constexpr double gaps = 0.2;
    const double season = 1 + 0.2 * std::sin(2 * std::numbers::pi * (phase + period / 52.0));
    product.demand.push_back(
        random.chance(gaps) ? 0 : std::round(mean * season * random.uniform(0.6, 1.4) / (1 - gaps)));
  }
  product.initial_stock = std::round(mean * random.uniform(0.5, 2));
  instance.products.push_back(product);
  line.unit_time.push_back(unit_time);
}

}  // namespace

Instance generate_plant(int products, int periods, std::uint64_t seed) {
  Random random(seed, 0);
  Instance instance{
      .name = fmt::format("plant-{}x{}-{}", products, periods, seed),
      .lines = {{.name = "L1", .capacity = std::vector<double>(periods, week), .initial_setup = "P1"}}};
  std::vector<double> shares(products);
  for (double& share : shares) share = 0.15 + random.exponential();
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (const double share : shares) add_product(instance, load * week * share / total, periods, random);

  Line& line = instance.lines.front();
  const double unit = 32.0 / products;  // hours: the least changeover between families, and a minimum lot
  std::vector<int> family(products);
  for (int& entry : family) entry = random.below(std::max(2, products / family_size));
  for (int from = 0; from < products; ++from) {
    line.min_lot.push_back(std::round(unit / line.unit_time[from]));
    std::vector<double>& times = line.setup_time.emplace_back(products);
    std::vector<double>& costs = line.setup_cost.emplace_back(products);
    for (int to = 0; to < products; ++to) {
      if (to == from) continue;
      times[to] = unit * (family[from] == family[to] ? random.uniform(0.2, 0.4) : random.uniform(1, 1.8));
      costs[to] = cost_per_setup_hour * times[to];
    }
  }
  return instance;
}

}  // namespace lotflow
