// A lot-sizing and scheduling problem with sequence-dependent changeovers.
// docs/model.md states the rules.
#pragma once

#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace lotflow {

// A fault in a file, an instance or an option. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// As an entry of either setup matrix, rules that changeover out.
inline constexpr double forbidden = std::numeric_limits<double>::infinity();

struct Product {
  std::string name;
  double holding_cost = 0;     // per unit in stock at a period's end
  std::vector<double> demand;  // by period
  double initial_stock = 0;
  double initial_backlog = 0;
  std::optional<double> backlog_cost;  // per unit late at a period's end; without it, nothing may be late
};

using Matrix = std::vector<std::vector<double>>;  // [from][to]

// Lists and matrices are in the order of `products`. An empty one stands for its default.
struct Line {
  std::string name;
  std::vector<double> capacity;       // time, by period
  std::vector<std::string> products;  // default: all, in the instance's order
  std::vector<double> unit_time;      // default: 1
  std::vector<double> unit_cost;      // default: 0, as for all that follow
  std::vector<double> min_lot;
  Matrix setup_cost;
  Matrix setup_time;
  std::optional<std::string> initial_setup;  // default: the neutral state
  std::vector<double> first_setup_cost;      // out of the neutral state
  std::vector<double> first_setup_time;
  bool must_start = false;      // the first lot falls in the first period
  std::optional<int> max_lots;  // per period
};

enum class Model {
  general,  // Meyr's GLSPST, on one line or several
  // One line, on which a period makes one unit, sets up or idles. Idling keeps the setup, or loses it.
  discrete_keeping_setup,
  discrete_losing_setup,
};

struct Instance {
  std::string name;
  std::vector<std::string> period_labels;  // default: 1, 2, ...
  std::vector<Product> products;
  std::vector<Line> lines;
  std::optional<double> warehouse_capacity;  // units in stock at a period's end, all products together
  Model model = Model::general;

  bool is_discrete() const { return model != Model::general; }
  int periods() const { return products.empty() ? 0 : static_cast<int>(products.front().demand.size()); }
};

// Throws InputError at the first fault, with its place in the JSON format's terms.
void validate(const Instance& instance);

}  // namespace lotflow
