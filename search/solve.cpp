#include "lotflow/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "core/diagnosis.hpp"
#include "core/text.hpp"
#include "lotflow/check.hpp"
#include "search/local/auto/auto.hpp"
#include "search/local/published.hpp"
#include "search/run.hpp"
#include "search/settings.hpp"

namespace lotflow {
namespace {

using search::Settings;
using search::Solver;

constexpr double default_seconds = 10;
constexpr double diagnosis_seconds = 1;  // to find what is short, once it is proved that something is
constexpr int most_restarts = 100'000;

struct Method {
  const char* name;
  const char* description;
  Solver (*configure)(Settings&);
  bool stops_by_itself;
};

constexpr std::array all_methods{
    Method{"auto", "annealing that scales itself to the instance and the budget", search::configure_auto,
           false},
    Method{"tadr", "Meyr's threshold accepting, best of 25 restarts", search::configure_tadr, true},
    Method{"sadr", "Meyr's simulated annealing, best of 17 restarts", search::configure_sadr, true},
    Method{"deluge", "Dueck's great deluge on Meyr's moves, best of 17 restarts", search::configure_deluge,
           true},
    Method{"record", "Dueck's record-to-record travel on Meyr's moves, best of 17 restarts",
           search::configure_record, true},
};

const Method& find_method(const std::string& name) {
  std::vector<std::string> known;
  for (const Method& method : all_methods) {
    if (method.name == name) return method;
    known.emplace_back(method.name);
  }
  for (const char* planned : {"five-step", "sequences", "mip", "tsptw"}) {
    if (name == planned) throw InputError(fmt::format("method {} is not supported in this version", name));
  }
  throw InputError(unknown_name("method", name, known));
}

Solver configure(const SolveOptions& options) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw InputError(message);
  };
  require(!options.time_limit || (*options.time_limit > 0 && std::isfinite(*options.time_limit)),
          "the time limit must be a number of seconds above 0");
  require(options.max_candidates != 0U, "the candidate limit must be at least 1");
  require(options.threads.value_or(1) >= 1, "the number of threads must be at least 1");
  require(options.restarts.value_or(1) >= 1 && options.restarts.value_or(1) <= most_restarts,
          fmt::format("the number of restarts must be from 1 to {}", most_restarts));
  for (const ExtraMove& move : options.extra_moves) {
    require(move.make && move.weight > 0 && std::isfinite(move.weight),
            "an extra move needs a factory and a weight above 0");
  }
  Settings settings(options.settings);
  Solver solver = find_method(options.method).configure(settings);
  settings.require_all_known(options.method);
  return solver;
}

double time_limit(const SolveOptions& options, bool is_hopeless) {
  if (options.max_candidates) return options.time_limit.value_or(search::never);
  const bool stops_by_itself = find_method(options.method).stops_by_itself && !options.acceptance;
  const double limit = options.time_limit.value_or(stops_by_itself ? search::never : default_seconds);
  return is_hopeless ? std::min(limit, diagnosis_seconds) : limit;
}

Plan checked_plan(const Instance& instance, search::Attempt attempt,
                  const std::optional<std::string>& proof) {
  const CheckReport report = check_lots(instance, attempt.lines);
  Plan plan{.lines = std::move(attempt.lines), .stats = attempt.stats};
  if (report.valid()) {
    plan.status = Status::feasible;
    plan.cost = report.cost.total();
    return plan;
  }
  if (!proof && report.shortages.empty()) {
    throw std::logic_error("the solver's plan fails the checker: " + report.violations.front());
  }
  plan.status = proof ? Status::infeasible : Status::unknown;
  plan.proof = proof.value_or("");
  plan.shortages = report.shortages;
  for (LinePlan& line : plan.lines) line.lots.clear();
  return plan;
}

}  // namespace

void validate(const SolveOptions& options) { configure(options); }

Plan solve(const Instance& instance, const SolveOptions& options) {
  SolveOptions timed = options;
  timed.started = options.started.value_or(std::chrono::steady_clock::now());
  const Solver solver = configure(options);
  validate(instance);
  const std::optional<std::string> proof = prove_infeasible(instance);
  search::Run run(instance, timed, time_limit(options, proof.has_value()));
  Plan plan = checked_plan(instance, solver(run), proof);
  plan.stats.seconds = run.seconds();
  return plan;
}

std::vector<MethodInfo> methods() {
  std::vector<MethodInfo> infos;
  for (const Method& method : all_methods) {
    Settings settings;
    method.configure(settings);
    infos.push_back({method.name, method.description, settings.declared()});
  }
  return infos;
}

}  // namespace lotflow
