#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lotflow/solve.hpp"

namespace lotflow::apps {

// A run's best cost over time, from its first plan to its last improvement.
using Trace = std::vector<TracePoint>;

// Keeps a point for every 15 % more candidates, so a trace stays short however long the run. Thinning by
// candidates and not by time makes it repeatable.
class TraceRecorder {
 public:
  void note(const Progress& progress);
  Trace finish(const Plan& plan);

 private:
  Trace points_;
};

// A JSON list of [seconds, candidates, cost].
std::string trace_json(const Trace& trace);
Trace parse_trace(std::string_view json);

}  // namespace lotflow::apps
