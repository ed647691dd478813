#include <fmt/core.h>

#include "apps/commands.hpp"
#include "apps/interrupts.hpp"
#include "apps/plan_text.hpp"
#include "apps/progress_line.hpp"
#include "core/formats/files.hpp"
#include "lotflow/io.hpp"

namespace lotflow::apps {
namespace {

void require_safe_output(const SolveRequest& request) {
  if (!request.output) return;
  std::error_code ignored;
  if (std::filesystem::equivalent(request.instance, *request.output, ignored)) {
    throw InputError(printable(request.output->string()) +
                     ": is the instance; write the plan to another file");
  }
  require_writable(*request.output);
}

Plan search(const Instance& instance, SolveRequest& request) {
  const Interrupts interrupts;
  request.options.stop = interrupts.token();
  ProgressLine line;
  if (!request.quiet && ProgressLine::has_terminal()) {
    request.options.on_progress = [&](const Progress& progress) { line.show(progress); };
  }
  return in_file(request.instance, [&] { return solve(instance, request.options); });
}

void print_result(const Instance& instance, const Plan& plan, bool quiet) {
  if (!quiet && plan.cost) fmt::print("{}\n", plan_text(instance, plan));
  if (!quiet) fmt::print("{}\n", search_text(plan.stats));
  fmt::print("{}{}\n", to_string(plan.status), plan.cost ? ", cost " + number_text(*plan.cost) : "");
  if (plan.cost) return;
  std::fflush(stdout);
  fmt::print(stderr, "lotflow: {}", failure_text(instance, plan));
}

}  // namespace

Exit run_solve(SolveRequest request) {
  validate(request.options);
  require_safe_output(request);
  const Instance instance = read_instance(request.instance);
  const Plan plan = search(instance, request);
  try {
    if (request.output) write_plan(plan, *request.output);  // first, since a closed pipe ends the printing
  } catch (const std::system_error&) {
    print_result(instance, plan, false);  // so that the plan is not lost with the file
    throw;
  }
  print_result(instance, plan, request.quiet);
  return plan.cost ? Exit::done : Exit::no_valid_plan;
}

}  // namespace lotflow::apps
