// Moves that change the order of a line's lots, or where the periods' borders fall in it.
#include <algorithm>

#include "search/local/moves/guided_moves.hpp"

namespace lotflow::search {

void move_segment(Editor& editor) {
  const Slot slot = editor.random().below(editor.pattern().slots());
  const auto size = static_cast<int>(editor.pattern().sequences[slot].size());
  if (size < 2) return;
  std::array cuts{editor.random().between(0, size), editor.random().between(0, size),
                  editor.random().between(0, size)};
  std::sort(cuts.begin(), cuts.end());
  if (cuts[0] == cuts[1] || cuts[1] == cuts[2]) return;
  Sequence& sequence = editor.draft().edit(slot);
  std::rotate(sequence.begin() + cuts[0], sequence.begin() + cuts[1], sequence.begin() + cuts[2]);
}

void shift_border(Editor& editor) {
  const Pattern& pattern = editor.pattern();
  if (pattern.periods < 2) return;
  const Slot slot = editor.random().below(pattern.slots() - pattern.lines);
  const bool forwards = editor.random().chance(0.5);
  const auto available = std::ssize(pattern.sequences[forwards ? slot : slot + pattern.lines]);
  if (available == 0) return;
  const auto count = editor.random().chance(0.7) ? 1 : 1 + editor.random().below(available);
  Sequence& earlier = editor.draft().edit(slot);
  Sequence& later = editor.draft().edit(slot + pattern.lines);
  if (forwards) {
    later.insert(later.begin(), earlier.end() - count, earlier.end());
    earlier.erase(earlier.end() - count, earlier.end());
  } else {
    earlier.insert(earlier.end(), later.begin(), later.begin() + count);
    later.erase(later.begin(), later.begin() + count);
  }
}

// The new last product comes from this slot or the next. Editor::finish() adapts the next slot.
void change_carryover(Editor& editor) {
  const auto lot = editor.draw_lot();
  if (!lot) return;
  const int product = editor.product_at(*lot);
  const Slot slot = editor.random().chance(0.5) ? lot->slot : lot->slot - editor.pattern().lines;
  if (slot < 0 || editor.state_after(slot) == product) return;
  editor.erase_product(slot, product);
  Sequence& sequence = editor.draft().edit(slot);
  if (sequence.empty() || editor.random().chance(0.4)) return sequence.push_back(product);
  const int old_last = sequence.back();
  sequence.back() = product;
  if (editor.random().chance(0.7)) editor.insert_cheapest(slot, old_last);
}

}  // namespace lotflow::search
