#include "lotflow/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/line_view.hpp"
#include "core/text.hpp"

namespace lotflow {
namespace {

// Relative to the minimum lot, the line's largest capacity, the product's total demand or the cost.
constexpr double tolerance = 1e-6;

class Checker {
 public:
  explicit Checker(const Instance& instance)
      : instance_(instance),
        index_(index_products(instance)),
        made_(instance.products.size(), std::vector<double>(instance.periods())) {
    report_.time_used.assign(instance.lines.size(), std::vector<double>(instance.periods()));
  }

  CheckReport run(const std::vector<LinePlan>& plans) && {
    const std::vector<Line>& lines = instance_.lines;
    std::vector<bool> listed(lines.size());
    for (const LinePlan& plan : plans) {
      const std::size_t at =
          std::find_if(lines.begin(), lines.end(), [&](const Line& line) { return line.name == plan.name; }) -
          lines.begin();
      if (at == lines.size()) {
        broken("the instance has no line {}", in_quotes(plan.name));
      } else if (listed[at]) {
        broken("line {} is listed twice", in_quotes(plan.name));
      } else {
        listed[at] = true;
        run_line(lines[at], plan.lots, report_.time_used[at]);
      }
    }
    for (std::size_t at = 0; at < lines.size(); ++at) {
      if (!listed[at]) broken("line {} is missing from the plan", in_quotes(lines[at].name));
    }
    for (std::size_t at = 0; at < made_.size(); ++at) run_stock(instance_.products[at], made_[at]);
    return std::move(report_);
  }

 private:
  template <class... Args>
  void broken(fmt::format_string<Args...> sentence, Args&&... args) {
    report_.violations.push_back(fmt::format(sentence, std::forward<Args>(args)...));
  }

  // What keeps the lot from being run at all, if anything.
  std::string misfit(const Lot& lot, const LineView& view, int previous_period) const {
    if (lot.period < 1 || lot.period > instance_.periods()) {
      return fmt::format("the periods run from 1 to {}", instance_.periods());
    }
    if (lot.period < previous_period) return fmt::format("it follows a lot in period {}", previous_period);
    if (!index_.contains(lot.product)) return "the instance has no such product";
    if (!view.makes(index_.at(lot.product))) return "the line cannot make this product";
    if (!std::isfinite(lot.quantity) || lot.quantity < 0)
      return "its quantity is " + number_text(lot.quantity);
    return {};
  }

  // Books the changeover, and returns what is wrong with it, if anything.
  std::string change_over(const LineView& view, int from, int to, double quantity, double& used) {
    const double cost = view.setup_cost(from, to);
    const double time = view.setup_time(from, to);
    if (cost == forbidden || time == forbidden) {
      return fmt::format("the changeover from {} is forbidden", in_quotes(instance_.products[from].name));
    }
    ++report_.changeovers;
    report_.cost.setup += cost;
    used += time;
    if (quantity >= view.min_lot(to) * (1 - tolerance)) return {};
    return fmt::format("{} is below the minimum lot of {}", number_text(quantity),
                       number_text(view.min_lot(to)));
  }

  void run_line(const Line& line, const std::vector<Lot>& lots, std::vector<double>& used) {
    if (line.must_start && (lots.empty() || lots.front().period != 1)) {
      broken("line {} must start, but has no lot in period 1", in_quotes(line.name));
    }
    const LineView view(line, index_);
    std::vector<int> counted(used.size());
    int state = view.initial_state();
    int period = 1;
    for (std::size_t at = 0; at < lots.size(); ++at) {
      const Lot& lot = lots[at];
      std::string fault = misfit(lot, view, period);
      if (fault.empty()) {
        period = lot.period;
        const int product = index_.at(lot.product);
        if (product != state) fault = change_over(view, state, product, lot.quantity, used[period - 1]);
        if (product != state || lot.quantity > 0) ++counted[period - 1];
        state = product;
        used[period - 1] += lot.quantity * view.unit_time(product);
        made_[product][period - 1] += lot.quantity;
        report_.cost.production += lot.quantity * view.unit_cost(product);
      }
      if (fault.empty()) continue;
      broken("line {}, lot {} ({} in period {}): {}", in_quotes(line.name), at + 1, in_quotes(lot.product),
             lot.period, fault);
    }
    check_periods(line, used, counted);
  }

  void check_periods(const Line& line, const std::vector<double>& used, const std::vector<int>& counted) {
    const double slack = tolerance * *std::max_element(line.capacity.begin(), line.capacity.end());
    for (int t = 0; t < instance_.periods(); ++t) {
      if (used[t] > line.capacity[t] + slack) {
        broken("line {} uses {} of a capacity of {} in {}", in_quotes(line.name), number_text(used[t]),
               number_text(line.capacity[t]), period_text(instance_, t + 1));
      }
      if (line.max_lots && counted[t] > *line.max_lots) {
        broken("line {} runs {} lots in {}, but max_lots is {}", in_quotes(line.name), counted[t],
               period_text(instance_, t + 1), *line.max_lots);
      }
    }
  }

  // A shortage is reported in the period in which it arises, and not again while it lasts.
  void run_stock(const Product& product, const std::vector<double>& made) {
    const double slack = tolerance * std::accumulate(product.demand.begin(), product.demand.end(), 0.0);
    double stock = product.initial_stock;
    double reported = 0;
    for (int t = 0; t < instance_.periods(); ++t) {
      stock += made[t] - product.demand[t];
      report_.cost.holding += product.holding_cost * std::max(stock, 0.0);
      if (-stock <= reported + slack) continue;
      report_.shortages.push_back({product.name, t + 1, -stock - reported});
      broken("{} is {} short in {}", in_quotes(product.name), number_text(-stock - reported),
             period_text(instance_, t + 1));
      reported = -stock;
    }
  }

  const Instance& instance_;
  ProductIndex index_;
  std::vector<std::vector<double>> made_;  // [product][period]
  CheckReport report_;
};

}  // namespace

CheckReport check_lots(const Instance& instance, const std::vector<LinePlan>& lines) {
  validate(instance);
  return Checker(instance).run(lines);
}

CheckReport check(const Instance& instance, const Plan& plan) {
  CheckReport report = check_lots(instance, plan.lines);
  const double cost = report.cost.total();
  if (plan.status == Status::infeasible || plan.status == Status::unknown) {
    report.violations = {fmt::format("its status is \"{}\", so it holds no plan", to_string(plan.status))};
  } else if (!plan.cost) {
    report.violations.push_back("the plan states no cost; its lots cost " + number_text(cost));
  } else if (report.valid() && !(std::abs(*plan.cost - cost) <= tolerance * cost)) {
    report.violations.push_back(fmt::format("the plan states a cost of {}, but its lots cost {}",
                                            number_text(*plan.cost), number_text(cost)));
  }
  return report;
}

}  // namespace lotflow
