#pragma once

#include <cstdio>
#include <filesystem>

#include "lotflow/io.hpp"

namespace lotflow::apps {

inline void print_warning(const std::string& warning) {
  std::fprintf(stderr, "lotflow: warning: %s\n", warning.c_str());
}

inline Instance load_instance(const std::filesystem::path& path) {
  return read_instance(path, print_warning);
}

}  // namespace lotflow::apps
