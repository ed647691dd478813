#pragma once

#include <optional>

namespace lotflow::apps {

// What a finished run comes to.
struct Score {
  std::optional<double> cost;
  double seconds = 0;
  bool has_failed = false;
};

}  // namespace lotflow::apps
