#include "core/formats/reference_csv.hpp"

#include <boost/tokenizer.hpp>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <sstream>
#include <vector>

#include "core/formats/files.hpp"

namespace lotflow {
namespace {

using Row = std::vector<std::string>;

Row split(const std::string& line, char separator) {
  Row row;
  for (const std::string& cell :
       boost::tokenizer<boost::escaped_list_separator<char>>(line, {"", {separator}, "\""})) {
    const std::size_t first = cell.find_first_not_of(' ');
    row.push_back(first == std::string::npos ? ""
                                             : cell.substr(first, cell.find_last_not_of(' ') + 1 - first));
  }
  return row;
}

std::string lower_case(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

// Without a byte-order mark, and with one kind of line end.
std::string plain_lines(std::string text) {
  if (text.find('\0') != std::string::npos)
    throw InputError("is UTF-16 or not text; save it as CSV in UTF-8");
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  std::erase(text, '\r');
  return text;
}

std::optional<double> parse_cost(const std::string& cell, char separator, const std::string& place) {
  if (cell.empty()) return {};
  const auto value = parse_number<double>(cell);
  if (!value || !(*value >= 0) || !std::isfinite(*value)) {
    throw InputError(place + " must be a number of at least 0, written like 1234.5, but is " +
                     in_quotes(cell));
  }
  // Spreadsheets write semicolons where a point may separate thousands.
  if (separator == ';' && cell.size() > 4 && cell.size() < 8 && cell[cell.size() - 4] == '.') {
    throw InputError(place + " is " + in_quotes(cell) +
                     ", which could be thousands; separate the cells by commas");
  }
  return value;
}

std::map<std::string, Reference> parse(const std::string& text) {
  std::istringstream lines(plain_lines(text));
  std::string line;
  std::getline(lines, line);
  const std::size_t first_separator = line.find_first_of(",;\t");
  const char separator = first_separator == std::string::npos ? ',' : line[first_separator];
  const Row header = split(lower_case(line), separator);
  const auto column = [&](const char* name) -> std::size_t {
    return std::find(header.begin(), header.end(), name) - header.begin();
  };
  if (std::max(column("instance"), column("best_known")) == header.size())
    throw InputError("line 1: must name the columns instance and best_known");
  std::map<std::string, Reference> references;
  for (int number = 2; std::getline(lines, line); ++number) {
    Row row = split(line, separator);
    if (std::all_of(row.begin(), row.end(), [](const std::string& cell) { return cell.empty(); })) continue;
    const std::string place = "line " + std::to_string(number) + ": ";
    if (row.size() != header.size()) throw InputError(place + "has more or fewer cells than line 1");
    row.emplace_back();  // stands for any column that is absent
    const auto cost = [&](const char* name) {
      return parse_cost(row[column(name)], separator, place + name);
    };
    const std::string& name = row[column("instance")];
    if (name.empty()) throw InputError(place + "names no instance");
    if (!references
             .emplace(name, Reference{cost("best_known"), cost("highs_60s"),
                                      lower_case(row[column("proved")]) == "yes"})
             .second) {
      throw InputError(place + "a second row for " + in_quotes(name));
    }
  }
  return references;
}

}  // namespace

std::map<std::string, Reference> read_references(const std::filesystem::path& path) {
  return in_file(path, [&] { return parse(read_file(path)); });
}

}  // namespace lotflow
