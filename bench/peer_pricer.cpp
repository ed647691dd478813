#include "bench/peer_pricer.hpp"

#include <algorithm>
#include <map>

#include "bench/lemon_flow.hpp"

namespace lotflow::bench {

class PeerPricer::Builder {
 public:
  explicit Builder(const PeerPricer& pricer)
      : pricer_(pricer),
        instance_(pricer.instance_),
        periods_(instance_.periods()),
        slots_(periods_ * static_cast<int>(instance_.lines.size())),
        demand_(1 + slots_ + instance_.products.size() * periods_) {}

  bool add_line(int index, const std::vector<Sequence>& sequences) {
    const Line& line = instance_.lines[index];
    int state = pricer_.views_[index].initial_state();
    if (line.must_start && state == neutral_state && sequences[index].empty()) return false;
    for (int period = 0; period < periods_; ++period) {
      const Slot slot = period * static_cast<int>(instance_.lines.size()) + index;
      if (!add_slot(index, period, slot, sequences[slot], state)) return false;
    }
    return true;
  }

  void add_product(int index) {
    const Product& product = instance_.products[index];
    const double unit_time = pricer_.unit_time_[index];
    double stock = product.initial_stock;
    for (int period = 0; period < periods_; ++period) {
      const double from_stock = std::min(stock, product.demand[period]);
      stock -= from_stock;
      fixed_cost_ += stock * product.holding_cost;
      demand_[node(index, period)] = (product.demand[period] - from_stock) * unit_time;
      const int next = period + 1 < periods_ ? node(index, period + 1) : netflow::root;
      arcs_.push_back({node(index, period), next, 0, forbidden, product.holding_cost / unit_time});
    }
    if (pricer_.penalties_.shortage.empty()) return;
    // The evaluator charges no holding cost on a shortage before the first demand.
    int first = 0;
    while (first + 1 < periods_ && demand_[node(index, first)] == 0) ++first;
    arcs_.push_back({netflow::root, node(index, first), 0, forbidden, pricer_.penalties_.shortage[index]});
  }

  std::optional<Price> solve() const {
    double span = 0;
    double rates = 0;
    for (const double demand : demand_) span += demand;
    for (const RealArc& arc : arcs_) {
      span += arc.lower;
      rates += arc.rate;
    }
    const netflow::Grid time(span, 44);
    const netflow::Grid money(rates, 59);
    netflow::Network network;
    for (const double demand : demand_) network.supply.push_back(-time.below(demand));
    for (const RealArc& arc : arcs_) {
      network.arcs.push_back({arc.tail, arc.head, time.below(arc.lower),
                              time.above(std::min(arc.upper, span)), money.nearest(arc.rate)});
    }
    const std::optional<LemonFlow> flow = solve_with_lemon(network);
    if (!flow) return {};
    return Price{fixed_cost_ + static_cast<double>(flow->cost) * time.step() * money.step(), flow->seconds};
  }

 private:
  struct RealArc {
    int tail, head;
    double lower, upper, rate;
  };

  int node(int product, int period) const { return 1 + slots_ + product * periods_ + period; }

  bool add_slot(int index, int period, Slot slot, const Sequence& sequence, int& state) {
    const Line& line = instance_.lines[index];
    const LineView& view = pricer_.views_[index];
    const int opening = state;
    std::map<int, double> least;  // by open product: the time of its minimum lots
    double room = line.capacity[period];
    double min_lots = 0;
    int changeovers = 0;
    for (const int product : sequence) {
      if (product == state) continue;
      if (!view.makes(product) || view.setup_cost(state, product) == forbidden) return false;
      fixed_cost_ += view.setup_cost(state, product);
      room -= view.setup_time(state, product);
      least[product] += view.min_lot(product) * view.unit_time(product);
      min_lots += view.min_lot(product) * view.unit_time(product);
      ++changeovers;
      state = product;
    }
    const int max_lots = line.max_lots.value_or(changeovers + 1);
    if (changeovers > max_lots || min_lots > room + 1e-13 * line.capacity[period]) return false;
    if (opening != neutral_state && changeovers < max_lots) least.emplace(opening, 0);

    arcs_.push_back({netflow::root, 1 + slot, 0, std::max(room, min_lots), 0});
    if (!pricer_.penalties_.overtime.empty()) {
      arcs_.push_back({netflow::root, 1 + slot, 0, forbidden, pricer_.penalties_.overtime[slot]});
    }
    for (const auto& [product, time] : least) {
      arcs_.push_back({1 + slot, node(product, period), time, forbidden,
                       view.unit_cost(product) / view.unit_time(product)});
    }
    return true;
  }

  const PeerPricer& pricer_;
  const Instance& instance_;
  int periods_;
  int slots_;
  std::vector<double> demand_;  // by node
  std::vector<RealArc> arcs_;
  double fixed_cost_ = 0;
};

PeerPricer::PeerPricer(const Instance& instance)
    : instance_(instance), views_(view_lines(instance)), unit_time_(instance.products.size(), 1) {
  for (const LineView& view : views_) {
    for (int product = 0; product < std::ssize(unit_time_); ++product) {
      if (view.makes(product)) unit_time_[product] = view.unit_time(product);
    }
  }
}

void PeerPricer::set_penalties(const search::Penalties& penalties, double tick) {
  penalties_ = penalties;
  for (double& rate : penalties_.shortage) rate /= tick;
  for (double& rate : penalties_.overtime) rate /= tick;
}

std::optional<PeerPricer::Price> PeerPricer::price(const std::vector<Sequence>& sequences) const {
  Builder builder(*this);
  for (int line = 0; line < std::ssize(instance_.lines); ++line) {
    if (!builder.add_line(line, sequences)) return {};
  }
  for (int product = 0; product < std::ssize(instance_.products); ++product) builder.add_product(product);
  return builder.solve();
}

}  // namespace lotflow::bench
