#pragma once

#include <vector>

#include "lotflow/instance.hpp"

namespace lotflow::bench {

inline void scale(std::vector<double>& list, double factor) {
  for (double& entry : list) entry *= factor;
}

// Multiplies every cost, and every time.
inline Instance rescaled(Instance instance, double money, double time) {
  for (Product& product : instance.products) {
    product.holding_cost *= money;
    if (product.backlog_cost) *product.backlog_cost *= money;
  }
  for (Line& line : instance.lines) {
    if (line.unit_time.empty())
      line.unit_time.assign(line.products.empty() ? instance.products.size() : line.products.size(), 1);
    for (auto* list : {&line.capacity, &line.unit_time, &line.first_setup_time}) scale(*list, time);
    for (auto* list : {&line.unit_cost, &line.first_setup_cost}) scale(*list, money);
    for (auto& row : line.setup_time) scale(row, time);
    for (auto& row : line.setup_cost) scale(row, money);
  }
  return instance;
}

}  // namespace lotflow::bench
