#include <fmt/core.h>

#include "apps/commands/commands.hpp"
#include "apps/commands/input.hpp"
#include "apps/report/plan_text.hpp"
#include "core/text.hpp"
#include "lotflow/check.hpp"
#include "lotflow/io.hpp"

namespace lotflow::apps {

namespace {

struct CheckRequest {
  std::filesystem::path instance;
  std::filesystem::path plan;
};

Exit run_check(const CheckRequest& request) {
  const Instance instance = load_instance(request.instance);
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

}  // namespace

void add_check(Command& parent) {
  Command command = parent.add_command("check", "Recompute a plan and list the rules that it breaks");
  auto& request = command.runs<CheckRequest>(run_check);
  command.add_text("instance", "FILE", request.instance, instance_help);
  command.add_text("plan", "FILE", request.plan, "Plan in the lotflow-plan/1 format");
}

}  // namespace lotflow::apps
