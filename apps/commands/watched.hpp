#pragma once

#include "apps/commands/interrupts.hpp"
#include "apps/commands/progress_line.hpp"
#include "lotflow/solve.hpp"

namespace lotflow::apps {

// While it lives, a search with these options stops on Ctrl-C and shows its progress on a terminal.
class Watched {
 public:
  Watched(SolveOptions& options, bool quiet);

 private:
  Interrupts interrupts_;
  mutable ProgressLine line_;
};

}  // namespace lotflow::apps
