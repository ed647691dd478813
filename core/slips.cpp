#include "core/slips.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/line_view.hpp"
#include "core/text.hpp"

namespace lotflow {
namespace {

// Why the line can never change over to the product, if that is so.
std::optional<std::string> why_unreachable(const Instance& instance, const Line& line, const LineView& view,
                                           int product) {
  const double longest = std::ranges::max(line.capacity);
  const double lot_time = view.min_lot(product) * view.unit_time(product);
  const double quickest = quickest_setup(instance, view, product);
  if (instance.is_discrete() ? quickest != forbidden : quickest + lot_time <= longest * (1 + 1e-9)) return {};
  if (quickest == forbidden) return "every changeover to it is forbidden";
  if (lot_time == 0)
    return fmt::format("its quickest changeover takes {}, and the longest period has {}",
                       number_text(quickest), number_text(longest));
  return fmt::format(
      "its minimum lot of {} fits no period: with the quickest changeover it takes {}, and the longest "
      "period has {}",
      number_text(view.min_lot(product)), number_text(quickest + lot_time), number_text(longest));
}

void add_product_slips(const Instance& instance, const std::vector<LineView>& views, int index,
                       std::vector<std::string>& slips) {
  const Product& product = instance.products[index];
  const std::string name = in_quotes(product.name);
  double cheapest = forbidden;
  for (std::size_t at = 0; at < views.size(); ++at) {
    const Line& line = instance.lines[at];
    if (!views[at].makes(index)) continue;
    cheapest = std::min(cheapest, views[at].unit_cost(index));
    if (views[at].initial_state() == index || std::ranges::max(line.capacity) == 0) continue;
    if (const auto cause = why_unreachable(instance, line, views[at], index))
      slips.push_back(fmt::format("line {} can never start {}: {}", in_quotes(line.name), name, *cause));
  }
  if (cheapest == forbidden) {
    slips.push_back("no line can make " + name);
  } else if (product.backlog_cost && *product.backlog_cost * instance.periods() <= cheapest) {
    slips.push_back(
        name + " is never worth making, as a unit costs at least as much to make as to owe in every period");
  }
}

}  // namespace

std::vector<std::string> likely_slips(const Instance& instance) {
  std::vector<std::string> slips;
  for (const Line& line : instance.lines) {
    if (std::ranges::max(line.capacity) == 0)
      slips.push_back(fmt::format("line {} has no capacity in any period", in_quotes(line.name)));
    if (line.max_lots == 0)
      slips.push_back(fmt::format("line {} can run no lot, as its max_lots is 0", in_quotes(line.name)));
  }
  const std::vector<LineView> views = view_lines(instance);
  for (int product = 0; product < std::ssize(instance.products); ++product)
    add_product_slips(instance, views, product, slips);
  return slips;
}

}  // namespace lotflow
