#pragma once

#include <filesystem>

namespace lotflow {

// Whether this is one instance in CSV tables.
bool is_table_folder(const std::filesystem::path& path);

// Whether an output of this name is meant to be a folder.
bool names_folder(const std::filesystem::path& path);

}  // namespace lotflow
