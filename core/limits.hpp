// What an input may hold. docs/formats.md lists these.
#pragma once

#include <cstddef>

namespace lotflow {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;
inline constexpr std::size_t largest_file = 128 * mebibyte;
inline constexpr std::size_t largest_unpacked = 1024 * mebibyte;  // a workbook's parts together
inline constexpr std::size_t largest_piece = 8 * mebibyte;  // of a table: a row, or a part that is no table
inline constexpr std::size_t deepest_nesting = 16;
inline constexpr std::size_t most_numbers = 16'000'000;  // in one file that is not a table
inline constexpr std::size_t most_columns = 16'384;

inline constexpr int most_products = 4000;
inline constexpr int most_periods = 10'000;
inline constexpr int most_lines = 1000;
inline constexpr int most_discrete_products = 300;
inline constexpr int most_discrete_periods = 2000;

// Within these, products and quotients of a few numbers stay finite.
inline constexpr double largest_number = 1e50;
inline constexpr double smallest_number = 1e-50;

inline bool is_amount(double value) {
  return value == 0 || (value >= smallest_number && value <= largest_number);
}

// Throws InputError if any of these, or their products, are too large for the solvers' tables.
void require_dimensions(std::size_t products, std::size_t periods, std::size_t lines);

}  // namespace lotflow
