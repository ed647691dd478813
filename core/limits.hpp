// What an input may hold. docs/formats.md lists these.
#pragma once

#include <cstddef>

namespace lotflow {

inline constexpr int most_products = 4000;
inline constexpr int most_periods = 100'000;
inline constexpr int most_lines = 1000;

// They bound the solvers' tables, which a short file with default matrices could otherwise blow up.
inline constexpr double most_cells = 1e7;        // products x periods x lines
inline constexpr double most_changeovers = 2e7;  // products x products x lines

inline constexpr int most_discrete_products = 300;
inline constexpr int most_discrete_periods = 2000;

inline constexpr std::size_t most_numbers = 16'000'000;  // in one file

}  // namespace lotflow
