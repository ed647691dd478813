#include "lotflow/check.hpp"
#include "lotflow/solve.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/instances.hpp"

namespace lotflow::test {
namespace {

TEST_CASE("under a candidate limit the plan is the same on any number of threads") {
  const Instance instance = shipped("plant/plant-18x8-1");
  for (const MethodInfo& method : methods()) {
    for (const std::optional<int> restarts : {std::optional<int>(), std::optional(5)}) {
      CAPTURE(method.name);
      SolveOptions options{
          .method = method.name, .max_candidates = 20'001, .restarts = restarts, .threads = 1};
      const Plan alone = solve(instance, options);
      for (const int threads : {2, 7}) {
        options.threads = threads;
        const Plan together = solve(instance, options);
        CHECK(together.lines == alone.lines);
        CHECK(together.stats.candidates == alone.stats.candidates);
        CHECK(together.stats.pivots == alone.stats.pivots);
      }
      options.seed = 2;
      CHECK(solve(instance, options).stats.pivots != alone.stats.pivots);
    }
  }
}

TEST_CASE("so it is when one restart is split into zones") {
  const Instance instance = shipped("plant/plant-40x26-1");
  SolveOptions options{.max_candidates = 100'000, .threads = 1};
  const Plan alone = solve(instance, options);
  CHECK(check(instance, alone).valid());
  options.threads = 2;
  CHECK(solve(instance, options).lines == alone.lines);
  options.settings["zones"] = "1";
  CHECK(solve(instance, options).lines != alone.lines);
}

TEST_CASE("a stop request ends the search with a plan no worse than the last one reported") {
  const Instance instance = shipped("examples/dairy");
  for (const MethodInfo& method : methods()) {
    std::stop_source source;
    std::optional<double> reported;
    const auto on_progress = [&](const Progress& progress) {
      reported = progress.best_cost;
      if (reported) source.request_stop();
    };
    const Plan plan = solve(instance, {.method = method.name,
                                       .time_limit = 1e6,
                                       .threads = 2,
                                       .stop = source.get_token(),
                                       .on_progress = on_progress});
    CHECK(check(instance, plan).valid());
    CHECK(plan.cost.value() <= reported.value() * (1 + 1e-9));
  }
}

TEST_CASE("a search that is stopped before it starts still answers") {
  std::stop_source source;
  source.request_stop();
  for (const MethodInfo& method : methods()) {
    const Plan plan = solve(shipped("examples/dairy"), {.method = method.name, .stop = source.get_token()});
    CHECK(plan.stats.candidates == 0);
    CHECK(plan.lines.size() == 2);
  }
}

}  // namespace
}  // namespace lotflow::test
