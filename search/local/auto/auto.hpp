#pragma once

#include "search/run.hpp"
#include "search/settings.hpp"

namespace lotflow::search {

Solver configure_auto(Settings& settings);

// With the default settings.
Attempt solve_by_auto(Run& run);

}  // namespace lotflow::search
