#pragma once

#include <cstdint>

#include "lotflow/instance.hpp"

namespace lotflow::bench {

// A weekly plan for one line at about 80 % load before setups: products in families, skewed and seasonal
// demand, minimum lots and opening stock. Changeovers shorten as products are added, so that the plant
// stays feasible at any size.
Instance generate_plant(int products, int periods, std::uint64_t seed);

}  // namespace lotflow::bench
