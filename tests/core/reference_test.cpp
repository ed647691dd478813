#include "core/formats/reference_csv.hpp"
#include "tests/support/helpers.hpp"

namespace lotflow::test {
namespace {

auto read_text(const std::string& text) {
  const ScratchFolder folder;
  return read_references(folder.add("known.csv", text));
}

TEST_CASE("a reference reads the same however a spreadsheet saved it") {
  for (const char* text :
       {"instance,best_known,proved\na b,582.5,yes\nc,,no\n",
        "\xEF\xBB\xBFProved; Instance ;BEST_KNOWN\r\nYes;\"a b\";582.5\r\n;;\r\n \r\n;c;\r\n",
        "instance\tbest_known\tproved\ra b\t582.5\tyes\rc\t\t"}) {
    const auto references = read_text(text);
    CHECK(references.size() == 2);
    CHECK(references.at("a b").best_known == 582.5);
    CHECK(references.at("a b").is_proved);
    CHECK(!references.at("c").best_known);
  }
}

TEST_CASE("a doubtful reference is refused with its line") {
  check_contains(complaint([] { read_text("instance;best_known\na;1.807"); }),
                 R"(row 2, column B (best_known): "1.807" is ambiguous)");
  check_contains(complaint([] { read_text("instance,best_known\na,nan"); }), "is not a number");
  check_contains(complaint([] { read_text("instance,best_known\na,1\na,2"); }), "appears twice");
}

}  // namespace
}  // namespace lotflow::test
