#pragma once

#include <CLI/CLI.hpp>

#include "core/text.hpp"
#include "lotflow/solve.hpp"

namespace lotflow::apps {

inline void add_set_option(CLI::App& command, SolveOptions& options) {
  const auto store_settings = [&](const std::vector<std::string>& assignments) {
    for (const std::string& assignment : assignments) {
      const std::size_t equals = assignment.find('=');
      if (equals == std::string::npos)
        throw InputError("--set: must be NAME=VALUE, but is " + in_quotes(assignment));
      options.settings[assignment.substr(0, equals)] = assignment.substr(equals + 1);
    }
  };
  command
      .add_option_function<std::vector<std::string>>("--set", store_settings,
                                                     "Change a setting; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
}

}  // namespace lotflow::apps
