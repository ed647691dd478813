// Each benchmark prints a Markdown table.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace lotflow::bench {

struct SpeedRequest {
  std::vector<std::filesystem::path> instances;
  int seeds = 3;
  std::uint64_t candidates = 2'000'000;  // per run
};

void run_speed(const SpeedRequest& request);

}  // namespace lotflow::bench
