#pragma once

#include "lotflow/solve.hpp"

namespace lotflow::apps {

// One line on a terminal's stderr, redrawn in place and wiped at the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  static bool has_terminal();
  void show(const Progress& progress);

 private:
  double next_redraw_ = 0;
};

}  // namespace lotflow::apps
