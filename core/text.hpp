// Wording shared by messages and reports.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lotflow/instance.hpp"

namespace lotflow {

// A user's text with control characters spelled out, so that it cannot steer a terminal.
std::string printable(std::string_view text);

// printable(), in quotes, and shortened if very long.
std::string in_quotes(std::string_view text);

// Up to ten significant digits, without trailing zeros.
std::string number_text(double value);

// Such as `1,234,567`.
std::string count_text(std::uint64_t count);

// Such as `period 3` or `period 3 (March)`. Periods count from 1.
std::string period_text(const Instance& instance, int period);

// Such as `unknown key "demnd"; did you mean "demand"?`.
std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known);

}  // namespace lotflow
