#pragma once

#include <filesystem>
#include <string>

#include "lotflow/instance.hpp"
#include "lotflow/local_search.hpp"

namespace lotflow::test {

std::filesystem::path data_path(const std::string& relative);
Instance shipped(const std::string& relative);

struct Shape {
  int products = 3;
  int periods = 3;
  int lines = 1;
};

// Fractional data with a random choice of every feature of the general model. May be infeasible.
Instance random_instance(Shape shape, Random& random);

}  // namespace lotflow::test
