#include "core/formats/csv.hpp"

#include <fmt/core.h>

namespace lotflow {

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool is_formula = first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
  std::string cell = is_formula ? "'" : "";
  if (text.find_first_of(",;\"\t\r\n") == std::string_view::npos) return cell.append(text);
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return '"' + cell + '"';
}

std::string csv_number(std::optional<double> number) { return number ? fmt::format("{}", *number) : ""; }

}  // namespace lotflow
