#pragma once

#include <filesystem>
#include <string>

#include "lotflow/io.hpp"

namespace lotflow::apps {

void print_warning(const std::string& warning);

// Reads it, and warns of what the reader worked around and of likely slips.
Instance load_instance(const std::filesystem::path& path);

}  // namespace lotflow::apps
