// A line's lists and matrices, for the formats that treat them all alike.
#pragma once

#include <array>
#include <utility>

#include "lotflow/instance.hpp"

namespace lotflow {

struct LineList {
  const char* key;
  std::vector<double> Line::*member;
  double fallback = 0;
};

inline constexpr std::array line_lists{
    LineList{"unit_time", &Line::unit_time, 1}, LineList{"unit_cost", &Line::unit_cost},
    LineList{"min_lot", &Line::min_lot}, LineList{"first_setup_cost", &Line::first_setup_cost},
    LineList{"first_setup_time", &Line::first_setup_time}};

inline constexpr std::array line_matrices{std::pair{"setup_cost", &Line::setup_cost},
                                          std::pair{"setup_time", &Line::setup_time}};

}  // namespace lotflow
