// Cells for comma-separated files.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lotflow {

// Quoted where need be. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_text(std::string_view text);

// The shortest digits that read back exactly; empty for no number.
std::string csv_number(std::optional<double> number);

}  // namespace lotflow
