#pragma once

#include <malloc.h>

#include <fstream>
#include <string>

namespace lotflow::bench {

// The process's peak resident memory since the construction. Needs Linux's /proc; 0 without it.
class PeakMemory {
 public:
  PeakMemory() {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";
  }

  double megabytes() const {
    std::ifstream status(status_path_);
    double kilobytes = 0;
    for (std::string word; status >> word;) {
      if (word == "VmHWM:") status >> kilobytes;
    }
    return kilobytes * 1024 / 1e6;
  }

 private:
  const char* status_path_ = "/proc/self/status";
};

}  // namespace lotflow::bench
