#pragma once

#include "search/local/auto/auto_settings.hpp"
#include "search/local/pricing/tables.hpp"
#include "search/run.hpp"

namespace lotflow::search {

// How `auto` divides its budget.
struct Layout {
  int restarts = 1;
  int team_size = 1;  // annealers per restart
  int epochs = 1;
};

// Under a candidate limit the result does not depend on the threads. Otherwise it keeps them all busy.
Layout choose_layout(const Run& run, const Tables& tables, const AutoSettings& settings);

}  // namespace lotflow::search
