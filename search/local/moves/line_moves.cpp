// Moves between lines.
#include <algorithm>

#include "search/local/moves/guided_moves.hpp"

namespace lotflow::search {

// Two lines trade all that they run from a point in one period to a point in the same or a later one.
void exchange_runs(Editor& editor) {
  const Pattern& pattern = editor.pattern();
  Random& random = editor.random();
  if (pattern.lines < 2) return;
  const Slot anchor = editor.draw_slot();
  const int first_line = pattern.line_of(anchor);
  const int second_line = (first_line + 1 + random.below(pattern.lines - 1)) % pattern.lines;
  const int begin = pattern.period_of(anchor);
  const int end = random.chance(0.3) ? pattern.periods : begin + random.below(3);
  for (int period = begin; period <= std::min(end, pattern.periods - 1); ++period) {
    struct Stretch {
      Slot slot;
      Sequence::const_iterator from, to;
    };
    const auto draw_run = [&](int line) {
      const Slot slot = pattern.slot(line, period);
      const Sequence& sequence = pattern.sequences[slot];
      const auto size = static_cast<int>(sequence.size());
      const int from = period == begin ? random.between(0, size) : 0;
      const int to = period == end ? random.between(from, size) : size;
      return Stretch{slot, sequence.begin() + from, sequence.begin() + to};
    };
    const auto replace = [&](const Stretch& own, const Stretch& other) {
      const Sequence& old = pattern.sequences[own.slot];
      Sequence& sequence = editor.draft().edit(own.slot);
      sequence.assign(old.begin(), own.from);
      sequence.insert(sequence.end(), other.from, other.to);
      sequence.insert(sequence.end(), own.to, old.end());
    };
    const Stretch first = draw_run(first_line);
    const Stretch second = draw_run(second_line);
    replace(first, second);
    replace(second, first);
  }
}

}  // namespace lotflow::search
