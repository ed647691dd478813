#pragma once

#include <optional>
#include <string>

#include "lotflow/instance.hpp"

namespace lotflow {

// A reason why the valid instance has no plan, if a quick necessary condition fails. No reason does not
// mean that a plan exists.
std::optional<std::string> prove_infeasible(const Instance& instance);

}  // namespace lotflow
