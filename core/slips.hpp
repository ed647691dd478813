#pragma once

#include <string>
#include <vector>

#include "lotflow/instance.hpp"

namespace lotflow {

// A sentence on each thing in the valid instance that is allowed, but more likely a mistake than meant.
std::vector<std::string> likely_slips(const Instance& instance);

}  // namespace lotflow
