#include <CLI/CLI.hpp>

#include <cstdio>

#include "bench/benchmarks.hpp"

namespace lotflow::bench {
namespace {

int dispatch(int argc, char** argv) {
  CLI::App app("Benchmarks for lotflow. Run them with nothing else busy.", "lotflow-bench");
  app.require_subcommand(1);
  app.option_defaults()->always_capture_default();

  SpeedRequest speed;
  CLI::App& speed_command = *app.add_subcommand("speed", "Time per candidate, beside LEMON from scratch");
  speed_command.add_option("instances", speed.instances)->required()->check(CLI::ExistingFile);
  speed_command.add_option("--seeds", speed.seeds)->check(CLI::PositiveNumber);
  speed_command.add_option("--candidates", speed.candidates, "Per run")->check(CLI::Range(1e5, 1e12));
  speed_command.callback([&] { run_speed(speed); });

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return 0;
}

}  // namespace
}  // namespace lotflow::bench

int main(int argc, char** argv) {
  try {
    return lotflow::bench::dispatch(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "lotflow-bench: %s\n", error.what());
    return 1;
  }
}
