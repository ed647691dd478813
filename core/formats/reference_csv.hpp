#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace lotflow {

struct Reference {
  std::optional<double> best_known;  // empty if no plan exists
  std::optional<double> mip;
  bool is_proved = false;
};

// How far a cost lies above a reference, in percent of that.
inline double gap(double cost, double reference) {
  return cost == reference ? 0 : 100 * (cost / reference - 1);
}

// A gap up to this counts as reaching the reference.
inline constexpr double hit_gap = 1e-4;

// By instance name, from a CSV file with the columns `instance`, `best_known` and, optionally, `proved` (yes
// or no) and `highs_60s`.
std::map<std::string, Reference> read_references(const std::filesystem::path& path);

}  // namespace lotflow
