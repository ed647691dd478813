#include <cstdint>

#include "tests/fuzz/read_anything.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      std::size_t size) {  // NOLINT(readability-identifier-naming)
  lotflow::test::read_anything({reinterpret_cast<const char*>(data), size});
  return 0;
}
