#pragma once

#include <cstdint>
#include <filesystem>

#include "apps/study/database.hpp"

namespace lotflow::apps {

// Copies the runs that the target lacks, in one transaction, and returns their number. Throws InputError, and
// copies nothing, if the two differ in what a current name stands for.
std::int64_t merge(const std::filesystem::path& source, const StudyDatabase& target);

}  // namespace lotflow::apps
