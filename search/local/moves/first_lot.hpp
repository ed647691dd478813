// A line that must start cannot drop its only first lot. Where a second one cannot join it, or only with a
// dear minimum lot, adding and dropping do not lead to another product.
#pragma once

#include <utility>

#include "lotflow/solve.hpp"
#include "search/local/moves/meyr_moves.hpp"
#include "search/local/pricing/tables.hpp"

namespace lotflow::search {

class ReplaceFirstLot final : public Move {
 public:
  explicit ReplaceFirstLot(std::vector<Slot> slots) : slots_(std::move(slots)) {}

  void propose(Draft& draft, Random& random) override {
    const Slot slot = slots_[random.below(slots_.size())];
    Sequence& sequence = draft.edit(slot);
    if (!sequence.empty()) sequence.front() = draw_product(draft.pattern(), slot, random);
  }

 private:
  std::vector<Slot> slots_;
};

// The user's moves, and this one if some line needs it.
inline std::vector<ExtraMove> with_first_lot_move(const Tables& tables, std::vector<ExtraMove> moves) {
  std::vector<Slot> slots;
  for (int line = 0; line < tables.idle.lines; ++line) {
    if (tables.lines[line].needs_first_lot) slots.push_back(tables.idle.slot(line, 0));
  }
  if (slots.empty()) return moves;
  const double share = static_cast<double>(slots.size()) / tables.idle.slots();
  moves.push_back(
      {.make = [slots] { return std::make_unique<ReplaceFirstLot>(slots); }, .weight = 0.3 * share});
  return moves;
}

}  // namespace lotflow::search
