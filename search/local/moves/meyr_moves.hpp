// Meyr's three moves. Products and places are drawn blindly, as in the paper.
#pragma once

#include <optional>
#include <utility>

#include "lotflow/local_search.hpp"

namespace lotflow::search {

struct LotPlace {
  Slot slot;
  int position;
};

inline std::optional<LotPlace> draw_lot_in(const Pattern& pattern, Slot slot, Random& random) {
  const Sequence& sequence = pattern.sequences[slot];
  if (sequence.empty()) return {};
  return LotPlace{slot, random.below(sequence.size())};
}

inline std::optional<LotPlace> draw_lot(const Pattern& pattern, Random& random) {
  return draw_lot_in(pattern, random.below(pattern.slots()), random);
}

inline int draw_product(const Pattern& pattern, Slot slot, Random& random) {
  const std::vector<int>& eligible = pattern.eligible[pattern.line_of(slot)];
  return eligible[random.below(eligible.size())];
}

// In the paper each micro-period has a product of its own, so a lot that runs on into the next period can
// be changed on one side of the border alone. Writing the continued lot down as an entry gives the same.
inline void detach_continued_lot(Draft& draft, Slot slot, Random& random) {
  const Pattern& pattern = draft.pattern();
  const Slot next = slot + pattern.lines;
  if (next >= pattern.slots() || pattern.opening_state[next] == neutral_state || random.chance(0.5)) return;
  Sequence& sequence = draft.edit(next);
  sequence.insert(sequence.begin(), pattern.opening_state[next]);
}

class InsertLot final : public Move {
 public:
  void propose(Draft& draft, Random& random) override {
    const Slot slot = random.below(draft.pattern().slots());
    Sequence& sequence = draft.edit(slot);
    const int position = random.below(sequence.size() + 1);
    if (position == std::ssize(sequence)) detach_continued_lot(draft, slot, random);
    sequence.insert(sequence.begin() + position, draw_product(draft.pattern(), slot, random));
  }
};

class DeleteLot final : public Move {
 public:
  void propose(Draft& draft, Random& random) override {
    const auto lot = draw_lot(draft.pattern(), random);
    if (!lot) return;
    Sequence& sequence = draft.edit(lot->slot);
    sequence.erase(sequence.begin() + lot->position);
    if (lot->position == std::ssize(sequence)) detach_continued_lot(draft, lot->slot, random);
  }
};

class ExchangeLots final : public Move {
 public:
  void propose(Draft& draft, Random& random) override {
    const auto first = draw_lot(draft.pattern(), random);
    const auto second = draw_lot(draft.pattern(), random);
    if (!first || !second) return;
    std::swap(draft.edit(first->slot)[first->position], draft.edit(second->slot)[second->position]);
    for (const LotPlace& lot : {*first, *second}) {
      if (lot.position + 1 == std::ssize(draft.pattern().sequences[lot.slot])) {
        detach_continued_lot(draft, lot.slot, random);
      }
    }
  }
};

}  // namespace lotflow::search
