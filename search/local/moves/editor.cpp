#include "search/local/moves/editor.hpp"

#include <algorithm>
#include <limits>

namespace lotflow::search {

std::optional<Slot> Editor::draw_slot_near(Slot slot) {
  const int reach = random_.chance(0.75) ? 1 : 3;
  const int period = pattern_.period_of(slot) + random_.between(-reach, reach);
  if (period < 0 || period >= pattern_.periods) return {};
  const Slot other = pattern_.slot(random_.below(pattern_.lines), period);
  return other == slot ? std::nullopt : std::optional(other);
}

int Editor::state_before(Slot slot) const {
  for (slot -= pattern_.lines; slot >= 0; slot -= pattern_.lines) {
    if (const Sequence& sequence = draft_.view(slot); !sequence.empty()) return sequence.back();
  }
  return pattern_.opening_state[slot + pattern_.lines];
}

int Editor::state_after(Slot slot) const {
  const Sequence& sequence = draft_.view(slot);
  return sequence.empty() ? state_before(slot) : sequence.back();
}

void Editor::erase(LotPlace lot) {
  Sequence& sequence = draft_.edit(lot.slot);
  sequence.erase(sequence.begin() + lot.position);
}

bool Editor::erase_product(Slot slot, int product) {
  const Sequence& sequence = draft_.view(slot);
  const auto found = std::find(sequence.begin(), sequence.end(), product);
  if (found == sequence.end()) return false;
  erase({slot, static_cast<int>(found - sequence.begin())});
  return true;
}

// Whether the current pattern produces in the slot without a changeover.
bool Editor::relies_on_opening_state(Slot slot) const {
  if (slot >= pattern_.slots()) return false;
  const int state = pattern_.opening_state[slot];
  return state != neutral_state && evaluator_.ledger().cell(slot, state).code == 1 &&
         evaluator_.network().production(slot, state) > 0;
}

// A lot at the slot's end also changes the line's next changeover.
double Editor::append_weight(Slot slot, int last, int product) const {
  const double own = weigh(slot)(last, product);
  for (Slot later = slot + pattern_.lines; later < pattern_.slots(); later += pattern_.lines) {
    const Sequence& sequence = draft_.view(later);
    if (sequence.empty()) continue;
    const Weigh next = weigh(later);
    return own + next(product, sequence.front()) - next(last, sequence.front());
  }
  return own;
}

void Editor::insert_cheapest(Slot slot, int product) {
  Sequence& sequence = draft_.edit(slot);
  const Weigh weight = weigh(slot);
  double cheapest = std::numeric_limits<double>::infinity();
  auto best = sequence.end();
  int previous = state_before(slot);
  for (auto next = sequence.begin(); next != sequence.end(); previous = *next++) {
    const double added = weight(previous, product) + weight(product, *next) - weight(previous, *next);
    if (added < cheapest && previous != product && *next != product) {
      cheapest = added;
      best = next;
    }
  }
  const bool may_append = !relies_on_opening_state(slot + pattern_.lines) || random_.chance(0.1);
  if (may_append && append_weight(slot, previous, product) < cheapest) best = sequence.end();
  sequence.insert(best, product);
}

// If the slot ends on another product, the next slot needs no changeover to the new one, and may need one
// to the old. Neither always pays, so both are left to chance.
void Editor::mend_border(Slot slot) {
  const Slot next = slot + pattern_.lines;
  if (next >= pattern_.slots()) return;
  const int old_state = pattern_.opening_state[next];
  const int new_state = state_after(slot);
  if (new_state == old_state) return;
  const Sequence& sequence = draft_.view(next);
  if (!sequence.empty() && sequence.back() != new_state && random_.chance(0.9))
    erase_product(next, new_state);
  if (!relies_on_opening_state(next) || random_.chance(0.4)) return;
  const Sequence& mended = draft_.view(next);
  if (std::find(mended.begin(), mended.end(), old_state) == mended.end()) insert_cheapest(next, old_state);
}

void Editor::take_detours(Slot slot) {
  const int line = pattern_.line_of(slot);
  const double share = detours_.share(line);
  if (share == 0 || !random_.chance(std::min(0.7, 5 * share))) return;
  const int opening = state_before(slot);
  for (auto at = std::ssize(draft_.view(slot)) - 1; at >= 0; --at) {
    const int from = at == 0 ? opening : draft_.view(slot)[at - 1];
    for (int to = draft_.view(slot)[at]; (to = detours_.last_stop(line, from, to)) != from;) {
      Sequence& sequence = draft_.edit(slot);
      sequence.insert(sequence.begin() + at, to);
    }
  }
}

void Editor::finish() {
  const std::size_t edited = draft_.edited().size();
  for (std::size_t at = 0; at < edited; ++at) mend_border(draft_.edited()[at]);
  for (std::size_t at = 0; at < edited; ++at) {
    const Slot slot = draft_.edited()[at];
    take_detours(slot);
    const Slot next = slot + pattern_.lines;
    if (next < pattern_.slots() && state_after(slot) != pattern_.opening_state[next]) take_detours(next);
  }
}

}  // namespace lotflow::search
