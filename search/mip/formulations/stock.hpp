// The products' side of a formulation: what is made, what is in stock, and the rows that tie both to the
// setups.
#pragma once

#include <memory>
#include <vector>

#include "search/dense_line.hpp"
#include "search/mip/formulation.hpp"
#include "search/net_demand.hpp"

namespace lotflow::search {

// A chance to make a product in a period.
struct Supply {
  int made = no_column;
  Sum is_set_up;  // at least 1 wherever `made` is positive
};

class StockModel {
 public:
  StockModel(const Instance& instance, LinearModel& model);

  // For demand that is already net of other things.
  StockModel(const Instance& instance, std::vector<NetDemand> demand, LinearModel& model);

  // Adds the column of what a line makes, and the row that makes it need a setup. A lot may exceed all demand
  // that is left only for the sake of `forced` units of minimum lots.
  int add_supply(const Name& name, const DenseLine& line, int item, int period, Sum is_set_up,
                 double forced = 0);

  // After all supplies. These give no optimal plan up.
  void add_balances();
  void add_assignments(bool for_all);  // as in facility location; otherwise only for what may be late
  Separator lot_cuts()
      const;  // the (l, S) inequalities of Barany, Van Roy and Wolsey, as strong for the rest

  int stock(int product, int period) const { return flows_[product].stock[period]; }

 private:
  struct Flow {
    NetDemand demand;
    double typical = 1;
    std::vector<std::vector<Supply>> supplies;  // by period
    std::vector<int> stock;                     // by period, at its end
    std::vector<int> backlog;                   // likewise; empty if nothing may be late
  };

  void add_balances(int product);
  void add_warehouse();
  void add_near_assignments(int product);
  void add_late_assignments(int product);
  int add_share(const Supply& supply, int due);
  static void separate(const Flow& flow, std::span<const double> values, std::vector<Row>& cuts);

  const Instance& instance_;
  LinearModel& model_;
  std::vector<Flow> flows_;
};

}  // namespace lotflow::search
