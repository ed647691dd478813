#include <fmt/core.h>

#include "apps/commands.hpp"
#include "apps/plan_text.hpp"
#include "core/text.hpp"
#include "lotflow/check.hpp"
#include "lotflow/io.hpp"

namespace lotflow::apps {

Exit run_check(const CheckRequest& request) {
  const Instance instance = read_instance(request.instance);
  const CheckReport report = check(instance, read_plan(request.plan));
  if (report.valid()) {
    fmt::print("{}\nvalid, cost {}\n", cost_text(report), number_text(report.cost.total()));
    return Exit::done;
  }
  fmt::print("invalid\n");
  std::fflush(stdout);
  for (const std::string& violation : report.violations) {
    fmt::print(stderr, "lotflow: {}: {}\n", printable(request.plan.string()), violation);
  }
  return Exit::no_valid_plan;
}

}  // namespace lotflow::apps
