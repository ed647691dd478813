#pragma once

#include <optional>

#include "lotflow/instance.hpp"

namespace lotflow::test {

// Tries every pattern. Each line needs max_lots, which makes them finitely many.
std::optional<double> brute_force_optimum(const Instance& instance);

// A random instance that is small enough for that.
Instance tiny_instance(int seed);

}  // namespace lotflow::test
