#include "bench/slot_terms.hpp"

#include <algorithm>

namespace lotflow::bench {
namespace {

std::optional<SlotTerms> read_slot(const Line& line, const LineView& view, int period,
                                   const Sequence& sequence, int& state) {
  SlotTerms terms{.room = line.capacity[period]};
  const int opening = state;
  double min_lots = 0;
  int changeovers = 0;
  for (const int product : sequence) {
    if (product == state) continue;
    if (!view.makes(product) || view.setup_cost(state, product) == forbidden) return {};
    terms.setup_cost += view.setup_cost(state, product);
    terms.room -= view.setup_time(state, product);
    terms.least[product] += view.min_lot(product);
    min_lots += view.min_lot(product) * view.unit_time(product);
    ++changeovers;
    state = product;
  }
  const int max_lots = line.max_lots.value_or(changeovers + 1);
  if (changeovers > max_lots || min_lots > terms.room + 1e-13 * line.capacity[period]) return {};
  if (line.must_start && state == neutral_state) return {};
  if (opening != neutral_state && changeovers < max_lots) terms.least.emplace(opening, 0);
  terms.room = std::max(terms.room, min_lots);
  return terms;
}

}  // namespace

std::optional<std::vector<SlotTerms>> read_pattern(const Instance& instance,
                                                   const std::vector<LineView>& views,
                                                   const std::vector<Sequence>& sequences) {
  std::vector<SlotTerms> all(sequences.size());
  for (std::size_t line = 0; line < views.size(); ++line) {
    int state = views[line].initial_state();
    for (int period = 0; period < instance.periods(); ++period) {
      const std::size_t slot = period * views.size() + line;
      std::optional<SlotTerms> terms =
          read_slot(instance.lines[line], views[line], period, sequences[slot], state);
      if (!terms) return {};
      all[slot] = std::move(*terms);
    }
  }
  return all;
}

}  // namespace lotflow::bench
