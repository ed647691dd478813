#include "core/limits.hpp"

#include <fmt/core.h>

#include "lotflow/instance.hpp"

namespace lotflow {

void require_dimensions(std::size_t products, std::size_t periods, std::size_t lines) {
  constexpr std::size_t most_cells = 10'000'000;
  constexpr std::size_t most_changeovers = 20'000'000;
  const auto require = [](std::size_t count, std::size_t most, std::string_view what) {
    if (count > most) throw InputError(fmt::format("{} {} are above the limit of {}", count, what, most));
  };
  require(products, most_products, "products");
  require(periods, most_periods, "periods");
  require(lines, most_lines, "lines");
  if (products * periods * lines > most_cells)
    throw InputError(fmt::format("products x periods x lines is {} x {} x {}, above the limit of {}",
                                 products, periods, lines, most_cells));
  if (products * products * lines > most_changeovers)
    throw InputError(fmt::format("products x products x lines is {0} x {0} x {1}, above the limit of {2}",
                                 products, lines, most_changeovers));
}

}  // namespace lotflow
