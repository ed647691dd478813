#pragma once

#include <string>

namespace lotflow::apps {

// Progress on stderr. A terminal gets one line, redrawn in place and wiped at the end; a log gets a line now
// and then.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { wipe(); }

  static bool has_terminal();

  // Whether to show() at this many seconds from the start.
  bool is_due(double seconds);
  void show(const std::string& text);
  void wipe();

 private:
  bool on_terminal_ = has_terminal();
  bool is_drawn_ = false;
  double last_shown_ = 0;
};

}  // namespace lotflow::apps
