#include "apps/report/plan_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace lotflow::apps {
namespace {

constexpr std::size_t page_width = 100;
constexpr std::size_t most_shortages = 20;

std::string quantity_text(double quantity) {
  return quantity < 1e6 ? fmt::format("{:.6g}", quantity) : fmt::format("{:.0f}", quantity);
}

std::string period_label(const Instance& instance, int period) {
  return instance.period_labels.empty() ? std::to_string(period)
                                        : printable(instance.period_labels[period - 1]);
}

// The period's lots in running order, wrapped so that later rows line up under the first.
std::string lots_text(const LinePlan& plan, int period, std::size_t indent, bool is_busy) {
  std::string text;
  std::size_t column = indent;
  for (const Lot& lot : plan.lots) {
    if (lot.period != period) continue;
    const std::string entry = printable(lot.product) + " " + quantity_text(lot.quantity);
    if (!text.empty()) {
      const bool wraps = column + entry.size() + 4 > page_width;
      text += wraps ? " >\n" + std::string(indent, ' ') : " > ";
      column = wraps ? indent : column + 3;
    }
    text += entry;
    column += entry.size();
  }
  if (!text.empty()) return text;
  return is_busy ? "changeover" : "idle";
}

std::string line_text(const Instance& instance, const Line& line, const LinePlan& plan,
                      const std::vector<double>& used) {
  std::size_t width = std::string_view("period").size();
  for (const std::string& label : instance.period_labels) width = std::max(width, printable(label).size());
  std::string text =
      fmt::format("Line {}\n  {:<{}}  load  lots in running order\n", printable(line.name), "period", width);
  for (int period = 1; period <= instance.periods(); ++period) {
    const double capacity = line.capacity[period - 1];
    const std::string load = capacity > 0 ? fmt::format("{:.0f}%", 100 * used[period - 1] / capacity) : "-";
    text += fmt::format("  {:<{}}  {:>4}  {}\n", period_label(instance, period), width, load,
                        lots_text(plan, period, width + 10, used[period - 1] > 0));
  }
  return text;
}

}  // namespace

std::string plan_text(const Instance& instance, const Plan& plan) {
  const CheckReport report = check(instance, plan);
  std::string text;
  for (std::size_t line = 0; line < instance.lines.size(); ++line) {
    text += line_text(instance, instance.lines[line], plan.lines[line], report.time_used[line]) + "\n";
  }
  return text + cost_text(report);
}

std::string cost_text(const CheckReport& report) {
  const CostBreakdown& cost = report.cost;
  const auto row = [&](const std::string& name, double amount) {
    const bool suits_cents = cost.total() >= 10 && cost.total() < 1e15;
    return fmt::format("  {:<22}{:>14}\n", name,
                       suits_cents ? fmt::format("{:.2f}", amount) : fmt::format("{:.6g}", amount));
  };
  return "Cost\n" + row(fmt::format("changeovers ({})", report.changeovers), cost.setup) +
         row("holding", cost.holding) + row("production", cost.production) +
         (cost.backlog > 0 ? row("backlog", cost.backlog) : "") + row("total", cost.total());
}

std::string search_text(const SearchStats& stats) {
  const auto row = [](const char* name, std::uint64_t count) {
    return fmt::format("  {:<22}{:>14}\n", name, count_text(count));
  };
  std::string text = fmt::format("Search ({:.2f} s)\n", stats.seconds);
  if (stats.candidates > 0 && stats.restarts == 0) text += row("candidates", stats.candidates);
  if (stats.restarts > 0) {
    text += row("restarts", stats.restarts) + row("candidates", stats.candidates) +
            row("  refused by rules", stats.refused_by_rules) +
            row("  refused by prices", stats.refused_by_prices) +
            row("  refused by simplex", stats.refused_by_simplex) + row("  accepted", stats.accepted) +
            row("pivots", stats.pivots);
  }
  return stats.nodes > 0 ? text + row("nodes", stats.nodes) : text;
}

std::string gap_text(double cost, double bound) {
  const double percent = cost > bound ? 100 * (1 - bound / cost) : 0;
  return fmt::format("{:.{}f} %", percent, percent > 0 && percent < 0.1 ? 4 : 2);
}

std::string status_text(const Plan& plan) {
  std::string text(to_string(plan.status));
  if (plan.lower_bound && plan.status != Status::optimal) {
    text += ", bound " + number_text(*plan.lower_bound);
    if (plan.cost) text += ", gap " + gap_text(*plan.cost, *plan.lower_bound);
  }
  return plan.cost ? text + ", cost " + number_text(*plan.cost) : text;
}

std::string failure_text(const Instance& instance, const Plan& plan) {
  std::string text = plan.status == Status::infeasible
                         ? fmt::format("no feasible plan exists: {}.\n", plan.proof)
                         : "no feasible plan was found, which does not prove that none exists.\n";
  if (plan.status == Status::unknown && !plan.proof.empty()) text += fmt::format("Proved: {}.\n", plan.proof);
  if (plan.shortages.empty()) return text;
  std::vector<Shortage> shortages = plan.shortages;
  std::stable_sort(shortages.begin(), shortages.end(), [](const Shortage& first, const Shortage& second) {
    return first.period < second.period;
  });
  shortages.resize(std::min(shortages.size(), most_shortages));
  text += "In the closest attempt:\n";
  for (const Shortage& shortage : shortages) {
    text += fmt::format("  {} is {} short in {}\n", in_quotes(shortage.product),
                        quantity_text(shortage.quantity), period_text(instance, shortage.period));
  }
  if (const std::size_t more = plan.shortages.size() - shortages.size(); more > 0) {
    text += fmt::format("  and {} more, which -o lists under \"shortages\"\n", more);
  }
  return text;
}

}  // namespace lotflow::apps
