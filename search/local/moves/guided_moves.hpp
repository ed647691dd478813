// `auto`'s moves.
#pragma once

#include <array>

#include "search/local/moves/editor.hpp"

namespace lotflow::search {

// lot_moves.cpp
void add_lot(Editor& editor);
void drop_lot(Editor& editor);
void shift_lot(Editor& editor);
void swap_lots(Editor& editor);
void replace_lot(Editor& editor);

// order_moves.cpp
void move_segment(Editor& editor);
void shift_border(Editor& editor);
void change_carryover(Editor& editor);

// line_moves.cpp
void exchange_runs(Editor& editor);

struct MoveKind {
  const char* name;
  void (*edit)(Editor&);
  double weight;
  const char* description;
};

inline constexpr std::array guided_moves{
    MoveKind{"add", add_lot, 1, "add a lot at its cheapest place"},
    MoveKind{"drop", drop_lot, 1, "drop a lot"},
    MoveKind{"shift", shift_lot, 2, "move a lot to a near period or another line"},
    MoveKind{"swap", swap_lots, 1, "swap two lots between near periods or lines"},
    MoveKind{"replace", replace_lot, 0.3, "give a lot another product"},
    MoveKind{"segment", move_segment, 2, "move a run of lots within its period"},
    MoveKind{"border", shift_border, 1, "move a period's border along the line's sequence"},
    MoveKind{"carry", change_carryover, 1, "carry another product over a border"},
    MoveKind{"runs", exchange_runs, 0.5, "exchange runs of lots between two lines"},
};

class GuidedMove final : public Move {
 public:
  GuidedMove(const MoveKind& kind, const Evaluator& evaluator, const Detours& detours)
      : edit_(kind.edit), evaluator_(evaluator), detours_(detours) {}

  void propose(Draft& draft, Random& random) override {
    Editor editor(evaluator_, detours_, draft, random);
    edit_(editor);
    editor.finish();
  }

 private:
  void (*edit_)(Editor&);
  const Evaluator& evaluator_;
  const Detours& detours_;
};

}  // namespace lotflow::search
