#pragma once

#include "search/run.hpp"
#include "search/settings.hpp"

namespace lotflow::search {

Solver configure_auto(Settings& settings);

}  // namespace lotflow::search
