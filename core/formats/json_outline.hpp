#pragma once

#include <string_view>

namespace lotflow {

// Throws InputError if an instance's JSON is beyond the limits. It only counts brackets and commas, so it
// refuses a huge file long before a parser could.
void require_modest_outline(std::string_view json);

}  // namespace lotflow
