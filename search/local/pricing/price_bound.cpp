#include "search/local/pricing/price_bound.hpp"

#include <algorithm>

namespace lotflow::search {
namespace {

constexpr double closed_rate = 1e300;  // finite, so that it costs nothing on a forced amount of zero

// Of the costs involved. Far above their rounding error, so that the bound is one in floating point too.
constexpr double safety = 1e-12;

}  // namespace

PriceBound::PriceBound(const Tables& tables, const Ledger& ledger)
    : tables_(tables),
      prices_(tables.idle.slots()),
      offers_(tables.idle.products * tables.idle.slots()),
      shortage_rate_(tables.idle.products),
      known_(tables.idle.products) {
  for (int product = 0; product < tables.idle.products; ++product) {
    for (Slot slot = 0; slot < tables.idle.slots(); ++slot)
      set_offer(slot, product, ledger.cell(slot, product));
  }
}

void PriceBound::set_offer(Slot slot, int product, Cell cell) {
  const Pattern& idle = tables_.idle;
  const LineTable& line = tables_.lines[idle.line_of(slot)];
  const double rate = line.unit_rate[product] +
                      tables_.products[product].holding_rate * (idle.periods - idle.period_of(slot));
  offers_[product * idle.slots() + slot] = {cell.is_open() ? rate : closed_rate,
                                            cell.lots() * line.min_lot[product]};
}

double PriceBound::product_cost(int product) const {
  const int lines = tables_.idle.lines;
  const Offer* offer = &offers_[product * tables_.idle.slots()];
  const double* price = prices_.data();
  double cheapest = shortage_rate_[product];
  double cost = 0;
  Ticks forced = 0;
  Ticks bought = 0;
  for (const Ticks due : tables_.products[product].due) {
    double period_cost = 0;
    for (int line = 0; line < lines; ++line, ++offer, ++price) {
      const double rate = offer->rate + *price;
      cheapest = std::min(cheapest, rate);
      period_cost += offer->forced * rate;
      forced += offer->forced;
    }
    const Ticks needed = std::max(bought, due - forced);
    cost += period_cost + cheapest * (needed - bought);
    bought = needed;
  }
  return cost;
}

double PriceBound::current_cost(int product) {
  Known& known = known_[product];
  if (known.prices_version != prices_version_) known = {product_cost(product), prices_version_};
  return known.cost;
}

double PriceBound::least_change(const Ledger& ledger) {
  double change = ledger.setup_cost_change();
  double magnitude = 0;
  for (const SlotChange& slot : ledger.slot_changes()) {
    change += prices_[slot.slot] * (slot.after.time - slot.before.time);
    magnitude += prices_[slot.slot] * slot.before.time;
  }
  touched_.clear();
  for (const CellChange& cell : ledger.cell_changes()) {
    if (std::find(touched_.begin(), touched_.end(), cell.product) == touched_.end()) {
      touched_.push_back(cell.product);
      const double before = current_cost(cell.product);
      change -= before;
      magnitude += before;
    }
    set_offer(cell.slot, cell.product, cell.after);
  }
  for (const int product : touched_) change += product_cost(product);
  for (const CellChange& cell : ledger.cell_changes()) set_offer(cell.slot, cell.product, cell.before);
  return change - safety * magnitude;
}

void PriceBound::apply(const Ledger& ledger) {
  for (const CellChange& cell : ledger.cell_changes()) {
    set_offer(cell.slot, cell.product, cell.after);
    known_[cell.product] = {};
  }
}

void PriceBound::set_penalties(const Penalties& penalties) {
  for (int product = 0; product < tables_.idle.products; ++product) {
    const ProductTable& table = tables_.products[product];
    shortage_rate_[product] = tables_.on_rate_grid(penalties.shortage[product]) +
                              table.holding_rate * (tables_.idle.periods - table.first_due);
  }
  ++prices_version_;
}

void PriceBound::read_prices(const LotNetwork& network) {
  bool changed = false;
  for (Slot slot = 0; slot < tables_.idle.slots(); ++slot) {
    const double price = network.capacity_price(slot);
    changed |= price != prices_[slot];
    prices_[slot] = price;
  }
  if (changed) ++prices_version_;
}

}  // namespace lotflow::search
