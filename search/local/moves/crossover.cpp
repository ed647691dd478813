#include "search/local/moves/guided_moves.hpp"

namespace lotflow::search {

// Takes over a window of periods, on all lines, from another restart. Restarts with a common ancestor differ
// in a few separate places, so what one has found can often be carried to another as it is.
void borrow_window(Editor& editor) {
  if (editor.donors().empty()) return;
  const Pattern& own = editor.pattern();
  Random& random = editor.random();
  const Pattern& donor = *editor.donors()[random.below(editor.donors().size())];
  const auto states_agree = [&](int period) {
    const auto first = own.slot(0, period);
    return period == own.periods ||
           std::equal(own.opening_state.begin() + first, own.opening_state.begin() + first + own.lines,
                      donor.opening_state.begin() + first);
  };
  // The window grows until it fits at both ends, and then perhaps further.
  constexpr int longest = 12;
  int begin = editor.tables().period_of(editor.draw_slot());
  int end = begin + 1;
  while (end - begin < longest && !states_agree(begin)) --begin;
  while (end < own.periods && end - begin < longest && (!states_agree(end) || random.chance(0.5))) ++end;
  for (Slot slot = own.slot(0, begin); slot < own.slot(0, end); ++slot) {
    if (donor.sequences[slot] != own.sequences[slot]) editor.draft().edit(slot) = donor.sequences[slot];
  }
}

}  // namespace lotflow::search
