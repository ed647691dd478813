#pragma once

#include <vector>

#include "apps/study/config.hpp"
#include "core/formats/json_field.hpp"

namespace lotflow::apps {

// The study file's `configs`, with each grid and sample spelled out and validated.
std::vector<Config> expand_configs(const Field& study);

// A number, a text or a list of numbers, as --set would take it.
std::string setting_text(const Field& value);

}  // namespace lotflow::apps
