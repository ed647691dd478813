#pragma once

#include "core/tables/archive.hpp"
#include "core/tables/rows.hpp"

namespace lotflow {

// The sheets of an .xlsx workbook. A formula counts by its stored value. Throws InputError on a damaged
// workbook.
std::vector<TableFile> workbook_sheets(const Archive& archive);

}  // namespace lotflow
