#include "tests/fuzz/read_anything.hpp"
#include "tests/support/helpers.hpp"

namespace lotflow::test {
namespace {

TEST_CASE("the fuzzer's seeds are read, and what it has found is read or refused") {
  int inputs = 0;
  for (const auto& entry : std::filesystem::directory_iterator(LOTFLOW_SOURCE_DIR "/tests/fuzz/corpus")) {
    const std::string name = entry.path().filename();
    CAPTURE(name);
    ++inputs;
    std::string refusal;
    CHECK_NOTHROW(refusal = read_anything(read_file(entry.path())));
    if (name.starts_with("seed")) CHECK(refusal == "");
  }
  CHECK(inputs >= 12);
}

}  // namespace
}  // namespace lotflow::test
