// The format lotflow-settings/1: a method with its restarts and settings, and no budget.
#pragma once

#include <filesystem>
#include <string>

#include "lotflow/solve.hpp"

namespace lotflow::apps {

SolveOptions read_settings(const std::filesystem::path& path);
std::string settings_json(const SolveOptions& options);

}  // namespace lotflow::apps
