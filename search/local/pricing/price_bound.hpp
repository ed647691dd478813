// A Lagrangian bound on a draft's cost. Paying for capacity at the current dual prices, instead of limiting
// it, splits lot sizing into one problem per product. At those prices the relaxation of the current pattern
// costs exactly its optimum, so re-solving only the products that a draft touches bounds the draft's cost.
// It is at least as strong as Meyr's bound (11), which also keeps the products' own prices.
//
// One product takes one pass. Charge each unit its holding cost to the horizon, less a constant for the
// demand. Minimum lots are bought regardless; the rest is bought as late as possible, at the cheapest offer
// so far, which can only fall.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/local/pricing/ledger.hpp"
#include "search/local/pricing/lot_network.hpp"

namespace lotflow::search {

class PriceBound {
 public:
  PriceBound(const Tables& tables, const Ledger& ledger);

  double price(Slot slot) const { return prices_[slot]; }

  // At most the change in total cost that the ledger's pending changes would bring.
  double least_change(const Ledger& ledger);

  // Follow the accepted changes, the penalties and the network's prices.
  void apply(const Ledger& ledger);
  void set_penalties(const Penalties& penalties);
  void read_prices(const LotNetwork& network);

 private:
  struct Offer {
    double rate;   // without the capacity price; prohibitive if closed
    Ticks forced;  // the minimum lots
  };
  struct Known {
    double cost = 0;
    std::uint64_t prices_version = 0;
  };

  void set_offer(Slot slot, int product, Cell cell);
  double product_cost(int product) const;
  double current_cost(int product);

  const Tables& tables_;
  std::vector<double> prices_;         // by slot
  std::vector<Offer> offers_;          // [product][slot]
  std::vector<double> shortage_rate_;  // by product
  std::vector<Known> known_;           // by product
  std::uint64_t prices_version_ = 1;
  std::vector<int> touched_;
};

}  // namespace lotflow::search
