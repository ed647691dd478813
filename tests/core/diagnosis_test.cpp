#include "core/diagnosis.hpp"

#include "core/slips.hpp"
#include "tests/support/helpers.hpp"

namespace lotflow::test {
namespace {

struct ExactFit {
  Instance instance{
      .products = {{"A", 1, {0.1, 0.2}}, {"B", 1, {0, 0.3}}},
      .lines = {
          {.name = "L", .capacity = {0.3, 0.4}, .setup_time = {{0, 0.1}, {0.1, 0}}, .initial_setup = "A"}}};
  Line& line = instance.lines[0];

  std::string proof() const { return prove_infeasible(instance).value_or("no proof"); }
};

TEST_CASE_FIXTURE(ExactFit, "an exact fit is not called infeasible") { CHECK(proof() == "no proof"); }

TEST_CASE_FIXTURE(ExactFit, "too little capacity is proved at its first period") {
  line.capacity[1] = 0.39;
  check_contains(proof(), "demand up to period 2 takes at least 0.7 ");
}

TEST_CASE_FIXTURE(ExactFit, "a product out of reach is proved, unless stock covers it") {
  line.setup_time[0][1] = forbidden;
  check_contains(proof(), R"("B" is due in period 2, but no line can change over to it)");
  line.products = {"A"};
  line.setup_time.clear();
  check_contains(proof(), "no line can make it");
  instance.products[1].initial_stock = 0.3;
  CHECK(proof() == "no proof");
}

TEST_CASE_FIXTURE(ExactFit, "likely slips are named, and sound data has none") {
  CHECK(likely_slips(instance).empty());
  line.min_lot = {0, 0.35};
  check_contains(likely_slips(instance).at(0),
                 R"(line "L" can never start "B": its minimum lot of 0.35 fits no period)");
  line.setup_time[0][1] = forbidden;
  check_contains(likely_slips(instance).at(0), "every changeover to it is forbidden");
  instance.products[0].backlog_cost = 0;
  check_contains(likely_slips(instance).at(0), R"("A" is never worth making)");
}

TEST_CASE_FIXTURE(ExactFit, "a line that must start but cannot is proved") {
  line.initial_setup.reset();
  line.must_start = true;
  line.min_lot = {0.5, 0.5};
  check_contains(proof(), "must start");
}

}  // namespace
}  // namespace lotflow::test
