#include "core/formats/reference_csv.hpp"

#include <boost/tokenizer.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

#include "core/formats/files.hpp"

namespace lotflow {
namespace {

using Row = std::vector<std::string>;

Row split(std::string line) {
  if (line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
  if (line.ends_with('\r')) line.pop_back();
  const boost::tokenizer<boost::escaped_list_separator<char>> cells(line, {"", ",", "\""});
  return {cells.begin(), cells.end()};
}

std::map<std::string, Reference> parse(const std::string& text) {
  std::istringstream lines(text);
  std::string line;
  std::getline(lines, line);
  const Row header = split(line);
  const auto column = [&](const char* name) -> std::size_t {
    return std::find(header.begin(), header.end(), name) - header.begin();
  };
  if (std::max(column("instance"), column("best_known")) == header.size()) {
    throw InputError("line 1: needs the comma-separated columns instance and best_known");
  }
  std::map<std::string, Reference> references;
  for (int number = 2; std::getline(lines, line); ++number) {
    const Row row = split(line);
    if (row.empty()) continue;
    const std::string place = "line " + std::to_string(number) + ": ";
    if (row.size() != header.size()) throw InputError(place + "has more or fewer cells than line 1");
    const auto cost = [&](const char* name) -> std::optional<double> {
      if (column(name) == row.size() || row[column(name)].empty()) return {};
      const auto value = parse_number<double>(row[column(name)]);
      if (value && *value >= 0 && std::isfinite(*value)) return value;
      throw InputError(place + name + " must be a number of at least 0, but is " +
                       in_quotes(row[column(name)]));
    };
    const bool is_proved = column("proved") < row.size() && row[column("proved")] == "yes";
    const std::string& name = row[column("instance")];
    if (!references.emplace(name, Reference{cost("best_known"), cost("highs_60s"), is_proved}).second) {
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
