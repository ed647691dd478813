#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <csignal>
#include <cstdio>

#include "apps/commands.hpp"
#include "apps/set_option.hpp"
#include "core/text.hpp"

namespace lotflow::apps {
namespace {

// CLI11 would read 010 as octal and wrap -1 around.
template <class Number, class Target>
void add_number(CLI::App& command, const std::string& flag, Target& target, const std::string& help) {
  constexpr bool is_whole = std::is_integral_v<Number>;
  const auto store = [&target, flag](const std::string& text) {
    const std::optional<Number> value = parse_number<Number>(text);
    if (!value || text.starts_with('-')) {
      throw InputError(fmt::format("{}: must be a {}number that is neither negative nor huge, but is {}",
                                   flag, is_whole ? "whole " : "", in_quotes(text)));
    }
    target = *value;
  };
  command.add_option_function<std::string>(flag, store, help)->type_name(is_whole ? "N" : "SECONDS");
}

std::string methods_help() {
  std::string help = "Methods, and their settings for --set with the defaults:\n";
  for (const MethodInfo& method : methods()) {
    help += fmt::format("\n  {}: {}\n", method.name, method.description);
    for (const SettingInfo& setting : method.settings) {
      constexpr std::size_t width = 26;
      std::string assignment = setting.name + "=" + setting.default_value;
      if (assignment.size() > width) assignment += "\n" + std::string(width + 4, ' ');
      help += fmt::format("    {:<{}}  {}\n", assignment, width, setting.description);
    }
  }
  return help;
}

CLI::App* add_solve(CLI::App& app, SolveRequest& request) {
  SolveOptions& options = request.options;
  CLI::App& solve = *app.add_subcommand("solve", "Find a plan and print it");
  solve.add_option("instance", request.instance, "Instance in the lotflow/1 format")
      ->required()
      ->type_name("FILE");
  solve
      .add_option_function<std::string>(
          "-o,--output", [&](const std::string& path) { request.output = path; },
          "Also write the plan as JSON")
      ->type_name("FILE");
  solve.add_option("--method", options.method, "One of those below (default: auto)")->type_name("NAME");
  add_number<double>(solve, "--time-limit", options.time_limit,
                     "Wall time from the start (auto: 10 if no limit is given)");
  add_number<std::uint64_t>(solve, "--max-candidates", options.max_candidates,
                            "Limit over all threads; gives the same plan on any number of them");
  add_number<int>(solve, "--restarts", options.restarts, "Number of restarts (default: the method's own)");
  add_number<std::uint64_t>(solve, "--seed", options.seed, "Seed of the random numbers (default: 1)");
  add_number<int>(solve, "--threads", options.threads, "Most threads to use (default: all cores)");
  add_set_option(solve, options);
  solve.add_flag("-q,--quiet", request.quiet, "Print only the status and the cost");
  for (const std::string planned : {"--start", "--freeze", "--report"}) {
    const auto refuse = [planned](const std::string& /*value*/) {
      throw InputError(planned + " is not supported in this version");
    };
    solve.add_option_function<std::string>(planned, refuse)->group("");
  }
  solve.footer(methods_help());
  return &solve;
}

void add_check(CLI::App& app, CheckRequest& request) {
  CLI::App& check = *app.add_subcommand("check", "Recompute a plan and list the rules that it breaks");
  check.add_option("instance", request.instance, "Instance in the lotflow/1 format")
      ->required()
      ->type_name("FILE");
  check.add_option("plan", request.plan, "Plan in the lotflow-plan/1 format")->required()->type_name("FILE");
}

void require_known_command(const std::string& word) {
  if (word.starts_with('-') || word == "solve" || word == "check") return;
  for (const char* planned : {"convert", "bound", "export", "generate", "study"}) {
    if (word == planned)
      throw InputError(fmt::format("the command {} is not supported in this version", word));
  }
  throw InputError(unknown_name("command", word, {"solve", "check"}));
}

Exit dispatch(int argc, char** argv) {
  SolveRequest solve_request;
  solve_request.options.started = std::chrono::steady_clock::now();
  CheckRequest check_request;

  CLI::App app("Lot sizing and scheduling with sequence-dependent changeovers", "lotflow");
  app.set_version_flag("--version", "lotflow " LOTFLOW_VERSION);
  app.require_subcommand(1);
  app.footer(
      "Exit status: 0 done, 2 bad usage or input, 3 no feasible plan or a broken rule, 1 anything else.");
  const CLI::App* solve = add_solve(app, solve_request);
  add_check(app, check_request);
  if (argc < 2) {
    fmt::print(stderr, "{}", app.help());
    return Exit::bad_input;
  }
  require_known_command(argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request_for_help) {
    app.exit(request_for_help);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(printable(error.what()) + "; see --help");
  }
  return solve->parsed() ? run_solve(std::move(solve_request)) : run_check(check_request);
}

}  // namespace
}  // namespace lotflow::apps

int main(int argc, char** argv) {
  using lotflow::apps::Exit;
  std::signal(SIGXFSZ, SIG_IGN);  // so that a write past a size limit fails and is cleaned up
  Exit status = Exit::failure;
  try {
    status = lotflow::apps::dispatch(argc, argv);
    if (std::fflush(stdout) != 0)
      throw std::system_error(errno, std::generic_category(), "cannot write to stdout");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "lotflow: %s\n", error.what());
    status = dynamic_cast<const lotflow::InputError*>(&error) != nullptr ? Exit::bad_input : Exit::failure;
  }
  return static_cast<int>(status);
}
