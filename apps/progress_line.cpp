#include "apps/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "core/text.hpp"

namespace lotflow::apps {
namespace {

constexpr const char* wipe = "\r\x1b[K";
constexpr double seconds_between_redraws = 0.1;

}  // namespace

ProgressLine::~ProgressLine() {
  if (next_redraw_ > 0) std::fputs(wipe, stderr);
}

bool ProgressLine::has_terminal() { return isatty(STDERR_FILENO) != 0; }

void ProgressLine::show(const Progress& progress) {
  if (progress.seconds < next_redraw_) return;
  next_redraw_ = progress.seconds + seconds_between_redraws;
  const std::string best =
      progress.best_cost ? fmt::format("best {:.8g}", *progress.best_cost) : "no plan yet";
  const std::string line = fmt::format("{}{:.1f} s  {}  {} candidates  (Ctrl-C stops)", wipe,
                                       progress.seconds, best, count_text(progress.candidates));
  std::fputs(line.c_str(), stderr);
}

}  // namespace lotflow::apps
