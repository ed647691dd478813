#include "core/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/line_view.hpp"
#include "core/text.hpp"

namespace lotflow {
namespace {

// A proof must hold for every plan that the checker would pass, so it grants the checker's tolerance.
constexpr double proof_margin = 1e-6;

double generous_capacity(const Line& line, int period) {
  return line.capacity[period] + proof_margin * *std::max_element(line.capacity.begin(), line.capacity.end());
}

std::optional<std::string> line_cannot_start(const Instance& instance, const Line& line,
                                             const LineView& view) {
  if (!line.must_start || view.initial_state() != LineView::neutral) return {};
  const double capacity = generous_capacity(line, 0);
  for (int product = 0; product < static_cast<int>(instance.products.size()); ++product) {
    if (!view.makes(product) || line.max_lots == 0) continue;
    const double lot = view.min_lot(product) * (1 - proof_margin) * view.unit_time(product);
    if (view.setup_time(LineView::neutral, product) + lot <= capacity) return {};
  }
  return fmt::format("line {} must start, but no first setup with its minimum lot fits into {}",
                     in_quotes(line.name), period_text(instance, 1));
}

// The least that making a product takes on any line.
struct Effort {
  double unit_time = forbidden;
  double setup_time = forbidden;  // to get a line ready once
};

Effort least_effort(const std::vector<LineView>& views, int product, int products, bool can_idle) {
  Effort least;
  for (const LineView& view : views) {
    if (!view.makes(product)) continue;
    least.unit_time = std::min(least.unit_time, view.unit_time(product));
    if (view.initial_state() == product) least.setup_time = 0;
    for (int from = LineView::neutral; from < products; ++from) {
      const bool possible = from == LineView::neutral ? can_idle || view.initial_state() == from
                                                      : from != product && view.makes(from);
      if (possible && view.setup_cost(from, product) != forbidden) {
        least.setup_time = std::min(least.setup_time, view.setup_time(from, product));
      }
    }
  }
  return least;
}

std::optional<std::string> opening_stock_overflows(const Instance& instance) {
  double stored = 0;
  for (const Product& product : instance.products)
    stored += std::max(0.0, product.initial_stock - product.initial_backlog - product.demand[0]);
  if (stored <= instance.warehouse_capacity.value_or(forbidden) * (1 + proof_margin)) return {};
  return fmt::format("{} units of the opening stock are left after {}, but the warehouse holds {}",
                     number_text(stored), period_text(instance, 1),
                     number_text(*instance.warehouse_capacity));
}

}  // namespace

std::optional<std::string> prove_infeasible(const Instance& instance) {
  if (auto proof = opening_stock_overflows(instance)) return proof;
  const std::vector<LineView> views = view_lines(instance);
  for (std::size_t at = 0; at < views.size(); ++at) {
    if (auto proof = line_cannot_start(instance, instance.lines[at], views[at])) return proof;
  }

  const auto products = static_cast<int>(instance.products.size());
  std::vector<double> needed(instance.periods());  // time, from the start to each period's end
  for (int at = 0; at < products; ++at) {
    const Product& product = instance.products[at];
    const Effort effort = least_effort(views, at, products, instance.model == Model::discrete_losing_setup);
    if (product.backlog_cost) continue;
    double due = product.initial_backlog - product.initial_stock -
                 proof_margin * std::accumulate(product.demand.begin(), product.demand.end(), 0.0);
    for (int t = 0; t < instance.periods(); ++t) {
      due += product.demand[t];
      if (due <= 0) continue;
      if (effort.setup_time == forbidden) {
        return fmt::format("{} is due in {}, but no line can {} it", in_quotes(product.name),
                           period_text(instance, t + 1),
                           effort.unit_time == forbidden ? "make" : "change over to");
      }
      needed[t] += effort.setup_time + due * effort.unit_time;
    }
  }

  std::vector<double> slack;
  for (const Line& line : instance.lines) slack.push_back(generous_capacity(line, 0) - line.capacity[0]);
  double available = 0;
  for (int t = 0; t < instance.periods(); ++t) {
    for (const Line& line : instance.lines) available += line.capacity[t];
    if (needed[t] <= available + (t + 1) * std::accumulate(slack.begin(), slack.end(), 0.0)) continue;
    return fmt::format(
        "demand up to {} takes at least {:.5g} of time with one setup per product, but the lines have {:.5g}",
        period_text(instance, t + 1), needed[t], available);
  }
  return {};
}

}  // namespace lotflow
