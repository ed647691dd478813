#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "lotflow/instance.hpp"
#include "lotflow/local_search.hpp"
#include "lotflow/plan.hpp"

namespace lotflow {

struct Progress {
  double seconds = 0;
  std::uint64_t candidates = 0;
  std::optional<double> best_cost;  // once a feasible plan is known
};

struct ExtraMove {
  std::function<std::unique_ptr<Move>()> make;  // called once per restart, possibly from several threads
  double weight = 0.1;                          // the method's own moves weigh 1 together
};

struct SolveOptions {
  std::string method = "auto";
  std::map<std::string, std::string> settings;  // see methods()

  // With neither limit, `auto` takes 10 s and the other methods follow their own stop rules. Under
  // max_candidates the plan does not depend on the number of threads.
  std::optional<double> time_limit;  // seconds of wall time
  std::optional<std::uint64_t> max_candidates;
  std::optional<std::chrono::steady_clock::time_point> started;  // when the clock starts; default: the call

  std::optional<int> restarts;  // default: the method's own number
  std::optional<int> threads;   // default: all cores
  std::uint64_t seed = 1;

  std::stop_token stop;  // ends the search with the best plan so far
  // Called soon after each improvement and at least every few hundredths of a second, from any search thread,
  // one call at a time.
  std::function<void(const Progress&)> on_progress;

  std::vector<ExtraMove> extra_moves;
  // Replaces the method's rule and its stop rule; without a limit, the search then takes at most 10 s.
  std::function<std::unique_ptr<AcceptanceRule>()> acceptance;
};

// A feasible plan has passed check(). Throws InputError on an invalid instance or option.
Plan solve(const Instance& instance, const SolveOptions& options = {});

// Throws InputError if solve() would for these options, whatever the instance.
void validate(const SolveOptions& options);

struct SettingInfo {
  std::string name;
  std::string default_value;
  std::string description;
  bool is_whole = false;  // takes whole numbers only
};

struct MethodInfo {
  std::string name;
  std::string description;
  std::vector<SettingInfo> settings;
};

std::vector<MethodInfo> methods();

}  // namespace lotflow
