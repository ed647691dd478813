#include "apps/commands/progress_line.hpp"

#include <unistd.h>

#include <cstdio>
#include <utility>

namespace lotflow::apps {
namespace {

constexpr const char* start_over = "\r\x1b[K";
constexpr double seconds_between_redraws = 0.1;
constexpr double seconds_between_log_lines = 5;

}  // namespace

bool ProgressLine::has_terminal() { return isatty(STDERR_FILENO) != 0; }

bool ProgressLine::is_due(double seconds) {
  // A log's lines thin out, so that a run of days stays readable.
  const double pause = on_terminal_ ? seconds_between_redraws : seconds_between_log_lines + last_shown_ / 20;
  if (seconds < last_shown_ + pause && (is_drawn_ || !on_terminal_)) return false;
  last_shown_ = seconds;
  return true;
}

void ProgressLine::show(const std::string& text) {
  std::fputs((on_terminal_ ? start_over + text : text + "\n").c_str(), stderr);
  is_drawn_ = on_terminal_;
}

void ProgressLine::wipe() {
  if (std::exchange(is_drawn_, false)) std::fputs(start_over, stderr);
}

}  // namespace lotflow::apps
