#pragma once

#include <optional>

#include "search/local/moves/detours.hpp"
#include "search/local/moves/meyr_moves.hpp"
#include "search/local/pricing/evaluator.hpp"

namespace lotflow::search {

// What a changeover in one slot costs, with its time at the slot's capacity price.
struct Weigh {
  const LineTable* line;
  double price;

  double operator()(int from, int to) const {
    const Changeover& changeover = line->changeover(from, to);
    return changeover.cost + price * changeover.time;
  }
};

// The steps that `auto`'s moves are made of, for one proposal. They use the current flows and prices.
class Editor {
 public:
  Editor(const Evaluator& evaluator, const Detours& detours, Draft& draft, Random& random)
      : evaluator_(evaluator),
        detours_(detours),
        pattern_(evaluator.pattern()),
        draft_(draft),
        random_(random) {}

  const Evaluator& evaluator() const { return evaluator_; }
  const Pattern& pattern() const { return pattern_; }
  Draft& draft() { return draft_; }
  Random& random() { return random_; }

  std::optional<LotPlace> draw_lot() { return search::draw_lot(pattern_, random_); }
  // Another slot, on any line, mostly in the same or an adjacent period.
  std::optional<Slot> draw_slot_near(Slot slot);

  int product_at(LotPlace lot) const { return pattern_.sequences[lot.slot][lot.position]; }
  bool makes(Slot slot, int product) const { return line(slot).makes[product]; }
  bool is_open(Slot slot, int product) const { return evaluator_.ledger().cell(slot, product).is_open(); }
  Weigh weigh(Slot slot) const { return {&line(slot), evaluator_.price(slot)}; }

  // Of the draft.
  int state_before(Slot slot) const;
  int state_after(Slot slot) const;

  void erase(LotPlace lot);
  bool erase_product(Slot slot, int product);
  void insert_cheapest(Slot slot, int product);

  // Repairs what the edits did to the slots that follow, and takes detours where they pay.
  void finish();

 private:
  const LineTable& line(Slot slot) const { return evaluator_.tables().lines[pattern_.line_of(slot)]; }
  bool relies_on_opening_state(Slot slot) const;
  double append_weight(Slot slot, int last, int product) const;
  void mend_border(Slot slot);
  void take_detours(Slot slot);

  const Evaluator& evaluator_;
  const Detours& detours_;
  const Pattern& pattern_;
  Draft& draft_;
  Random& random_;
};

}  // namespace lotflow::search
